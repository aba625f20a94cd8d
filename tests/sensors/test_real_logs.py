import pytest

from searoom.sensors import Particulars, read_log, read_log_file
from searoom.sensors._log import clock_text
from searoom.session import Limits, Watch
from searoom.session._live import Replay

# Each log's close passes, and the most lines that may be found damaged in it.
LOGS = {
    "Hakefjord-Sweden-1m.txt": ({219010183: "09:32:55", 636015736: "09:36:27", 259196000: "09:36:47"}, 0),
    "PacCupStart.txt": ({366975750: "19:44:10", 366961920: "19:43:50"}, 0),
    "20130801-first-34000.nmea": ({231141000: "09:49:33", 636015204: "10:43:07"}, 1),
    "Go_to_Guernesey-from-line-30001.txt": ({246571000: "15:39:28", 636009794: "15:30:56"}, 152),
    "gofree-merrimac.log": ({}, 142),
    "nais300-merrimac.log": ({}, 0),
    "stupan.se-10112-tcp.log": ({}, 3),
    "Ais1000Lines.nm4": ({}, 0),
    "amsa-ais-first-20000.txt": ({}, 784),
}


@pytest.mark.parametrize("name", LOGS)
def test_a_log_replays_to_its_end_and_its_close_passes_alarm_beforehand(shared, name):
    (passes, most_damaged), file = LOGS[name], read_log_file(shared / "real" / "nmea" / name)
    replay, alarmed = Replay(file, Watch(Particulars(), Limits(cpa_nm=1.5, domain=False, chosen=True))), {}
    while replay.t_s < file.times_s[-1]:
        look = replay.step_towards(file.times_s[-1])
        for alarm in look.alarms:
            if alarm.kind == "danger":
                alarmed.setdefault(alarm.key, clock_text(alarm.raised_s))
    counts = replay.watch.receiver.counts()
    assert counts.total >= len(file.lines)
    assert counts.used > 500
    assert counts.damaged <= most_damaged
    for mmsi, closest in passes.items():
        assert alarmed[str(mmsi)] < closest
    if "merrimac" in name:
        assert not alarmed, "she lies in harbour"


def test_the_fjord_has_its_named_ships(shared):
    log = read_log(shared / "real" / "nmea" / "Hakefjord-Sweden-1m.txt")
    scenario = log.picture_at(log.time_of("09:32:55"))
    assert (scenario.own.mmsi, scenario.ships[1].name) == (265599690, "LEDA")
    assert {"SIBUR VORONEZH", "BESS"} < {ship.name for ship in scenario.ships}


def test_the_shore_log_from_one_of_its_ships(shared):
    path = shared / "real" / "nmea" / "Ais1000Lines.nm4"
    replay = Replay(read_log_file(path), Watch(Particulars(), Limits()))
    replay.skip_to(replay.file.times_s[-1])
    chosen = next(target for target in replay.watch.look(replay.t_s).sensed.targets if target.plot.speed_kn)
    log = read_log(path, chosen.mmsi)
    own = log.picture_at(log.end_s).own
    assert (own.mmsi, own.lat, own.lon) == (chosen.mmsi, pytest.approx(chosen.plot.lat), pytest.approx(chosen.plot.lon))
