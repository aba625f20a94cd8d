"""Every class of the S-57 object catalogue, and what it is to a ship. The judgement of each is ours.

The inland and military classes, which GDAL names in lower case, are here in upper case.
"""

from typing import Literal, NamedTuple

from searoom.chart._sheet import AIS_HAZARD, NO_GO

Role = Literal["danger", "caution", "routeing", "nothing"]
When = Literal["always", "shoal", "shoal_or_showing", "low", "fixed", "restricted", "one_way", "unknown"]


class Meaning(NamedTuple):
    role: Role
    name: str = ""  # as a sentence has it
    when: When = "always"


def _each(role: Role, when: When = "always", **names: str) -> dict[str, Meaning]:
    return {kind: Meaning(role, name, when) for kind, name in names.items()}


def _all(kinds: str, role: Role = "nothing", name: str = "", when: When = "always") -> dict[str, Meaning]:
    return dict.fromkeys(kinds.split(), Meaning(role, name, when))


NOT_UNDERSTOOD = Meaning("caution", "a charted object that Searoom does not understand", "unknown")

# Whatever its class, an area is also a danger if entry is prohibited. Unless it is a routeing measure, it is a caution
# if entry is restricted.
CATALOGUE: dict[str, Meaning] = {
    # The ground, and what lies on it.
    **_each("danger", LNDARE="land", UNSARE="an unsurveyed area", RAPIDS="rapids", WATFAL="a waterfall"),
    **_all("DEPARE DRGARE SOUNDG", "danger", "a shoal", "shoal"),
    **_each("danger", "shoal_or_showing", WRECKS="a wreck", UWTROC="a rock", OBSTRN="an obstruction"),
    **_each("danger", "shoal_or_showing", MARCUL="a marine farm"),
    # What stands in the water. On land it changes nothing.
    **_each("danger", SLCONS="a pier or breakwater", CAUSWY="a causeway", DAMCON="a dam", DYKCON="a dyke"),
    **_each("danger", OFSPLF="a platform", PILPNT="a pile", PYLONS="a pylon or bridge pier", FSHFAC="fishing stakes"),
    **_each("danger", DRYDOC="a dry dock", GRIDRN="a gridiron", LNDICE="land ice"),
    **_all("LNDMRK BUISGL FORSTC SILTNK FNCLNE", "danger", "a fixed structure"),  # such as a wind turbine
    **_all("BCNCAR BCNISD BCNLAT BCNSAW BCNSPP BCNWTW DAYMAR", "danger", "a beacon"),
    **_each("danger", "fixed", MORFAC="a dolphin or post"),
    # What floats, and is more than a buoy.
    **_each("danger", FLODOC="a floating dock", HULKES="a hulk", PONTON="a pontoon", OILBAR="an oil barrier"),
    **_each("danger", LOGPON="a log pond", LITVES="a light vessel", LITFLT="a light float"),
    **_each("danger", BOYINB="a tanker mooring buoy", ICEBRG="an iceberg"),
    # What is overhead. It is a caution where its clearance or her air draught is unknown.
    **_each("danger", "low", BRIDGE="a bridge", CBLOHD="a cable", PIPOHD="a pipeline", CONVYR="a conveyor"),
    # The user's, and what AIS reports.
    NO_GO: Meaning("danger", "a no-go area"),
    AIS_HAZARD: Meaning("danger", "the zone round"),
    # Water that she may use, but not without a thought.
    **_each("caution", OSPARE="a wind farm or production area", GATCON="a gate or barrage", MCMARE="a mined area"),
    **_each("caution", WATTUR="breakers or overfalls", BRGARE="an area of bridges or icebergs"),
    **_all("ICEARE SEAICE ICEADV", "caution", "ice"),
    **_each("caution", "restricted", RESARE="a restricted area", MIPARE="a military practice area"),
    **dict.fromkeys(("NEWOBJ", "U_DEFD"), NOT_UNDERSTOOD),  # their meaning is only in free text
    # Rule 10, Rule 9, and routes that have a direction but are under neither.
    **_all("TSSLPT TSEZNE TSELNE TSSBND TSSCRS TSSRON ISTZNE PRCARE", "routeing"),
    **_each("routeing", "one_way", DWRTPT="a one-way deep-water route", RCTLPT="a recommended traffic lane"),
    **_each("routeing", "one_way", FAIRWY="a one-way fairway", TWRTPT="the one-way part of a route"),
    **_all("DWRTCL RCRTCL RECTRC NAVLNE ARCSLN ASLXIS WTWAXS QROUTE TFCRTE ICERTE", "routeing"),  # only shown
    # Buoys, which a channel's traffic passes close by, and what a mark or a station carries.
    **_all("BOYCAR BOYISD BOYLAT BOYSAW BOYSPP BOYWTW LIGHTS FOGSIG TOPMAR RADRFL RETRFL RTPBCN NOTMRK DISMAR"),
    **_all("CGUSTA RADSTA RDOSTA RSCSTA SISTAT SISTAW NAVAID RADLNE RADRNG RDOCAL COMARE RDOARE"),
    # What lies on land, or is an edge of it.
    **_all("AIRARE BUAARE CANBNK COALNE CRANES CTRPNT LAKSHR LNDELV LNDRGN PRDARE RAILWY RIVBNK ROADWY RUNWAY"),
    **_all("SLOTOP SLOGRD SQUARE TUNNEL VEGATN"),
    # Waters and berths whose depth is given by the depth area or the land under them.
    **_all("CANALS DOCARE LAKARE LOKBSN RIVERS TIDEWY SEAARE DEPCNT SWPARE HRBBSN LOKARE LKBSPT TRNBSN WTWPRF"),
    **_all("BERTHS HRBFAC SMCFAC CHKPNT BUNSTA REFDMP TERMNL RTPLPT"),
    # The bottom, which matters to an anchor or a trawl.
    **_all("CBLARE CBLSUB PIPARE PIPSOL DMPGRD SBDARE SNDWAV SPRING WEDKLP"),
    # Areas that anyone may pass through. A caution area is a note, and a cell may have fifty.
    **_all("ACHARE ACHBRT CTNARE CTSARE FERYRT FSHGRD ICNARE PILBOP SPLARE SUBTLN"),
    **_all("ADMARE CONZNE COSARE CUSZNE EXEZNE FSHZNE FRPARE HRBARE PRTARE STSLNE TESARE INTWTR"),
    # Tides, streams and magnetism.
    **_all("CURENT LOCMAG MAGVAR TS_PRH TS_PNH TS_PAD TS_TIS TS_FEB T_HMON T_NHMN T_TIMS"),
    # About the chart itself.
    **_all("M_ACCY M_CSCL M_COVR M_HDAT M_HOPA M_NPUB M_NSYS M_PROD M_QUAL M_SDAT M_SREL M_UNIT M_VDAT"),
    **_all("M_CONF M_CLAS M_VERS M_LINE C_AGGR C_ASSO C_STAC $AREAS $LINES $CSYMB $COMPS $TEXTS"),
    # Military layers: the air, beaches, the sea bed, the weather of ice, and planning.
    **_all("ATSCTL AIRRES CTLASP MEXASP REGASP IMGARE DRPZNE BCHEXT BCHPRF BCHARE LNGARE LNDPLC LNDPNT LNDSTE"),
    **_all("LNDSTP LNDZNE WATLOC SHLLOC TRFARE VIEWPT BEDARE BOTMFT HISTOB ISCOUR SEDLAY SEIARE SENANM SEDDEP"),
    **_all("TWLSCR BTDARE BPRARE SMALBO ICELIN ICEPOL ICELEA ICEMOV CENTRE DIVLOC ENVARE FSHARE MARMAN MSIARE"),
    **_all("PATARE TURNPT LSRARE PFDARE RESLOC RKDARE"),
}


def meaning_of(kind: str) -> Meaning:
    return CATALOGUE.get(kind) or CATALOGUE.get(kind.partition(" ")[0], NOT_UNDERSTOOD)  # GDAL has "AIRRES + CATASR"


def kinds_that_are(role: Role, when: When | None = None) -> dict[str, str]:
    """Each class, with its name."""
    return {kind: each.name for kind, each in CATALOGUE.items() if each.role == role and when in (None, each.when)}
