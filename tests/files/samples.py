"""Small files of every format, written for these tests."""

import json
from dataclasses import replace

from searoom.model import Contact, Current, Domain, Hazard, Marking, Scenario, Settings, Ship, TimedOrder, Waypoint

SCENARIO = {
    "format": "searoom-scenario",
    "version": 1,
    "name": "Fog, head-on",
    "visibility": "restricted",
    "ships": [
        {"name": "Own", "own": True, "lat": 55.9, "lon": 19.0, "speed_kn": 10.5, "route": [{"lat": 56.2, "lon": 19.0}]},
        {"name": "Ærø", "lat": 56.04, "lon": 19.01, "course_deg": 185, "speed_kn": 11, "cooperates": False},
    ],
}

RTZ = """<?xml version="1.0" encoding="UTF-8"?>
<route xmlns="http://www.cirm.org/RTZ/1/1" version="1.1">
  <routeInfo routeName="Ærø &amp; back"/>
  <waypoints>
    <defaultWaypoint radius="0.5"><leg geometryType="Orthodrome" speedMax="16"/></defaultWaypoint>
    <waypoint id="7" name="Pilot"><position lat="-17.5" lon="179.25"/></waypoint>
    <waypoint id="3" name="Date line"><position lat="-17.5" lon="-179.5"/><leg geometryType="Loxodrome"/></waypoint>
    <waypoint id="0"><position lat="-16.0" lon="-175.0"/></waypoint>
    <waypoint id="9" name="Reef"><position lat="-15.5" lon="-175.0"/><leg speedMax="8"/></waypoint>
  </waypoints>
  <schedules><schedule id="1"><manual>
    <scheduleElement waypointId="3" speed="12.5"/>
    <scheduleElement waypointId="0" speed="14"/>
    <scheduleElement waypointId="9" speed="7"/>
  </manual></schedule></schedules>
</route>
"""

GPX = """<?xml version="1.0"?>
<gpx version="1.1" xmlns="http://www.topografix.com/GPX/1/1" xmlns:opencpn="http://www.opencpn.org">
  <rte>
    <name>North</name>
    <extensions><opencpn:planned_speed>6.5</opencpn:planned_speed></extensions>
    <rtept lat="55.5" lon="19.0"><name>South</name></rtept>
    <rtept lat="55.8" lon="19.0"><name>Middle</name></rtept>
    <rtept lat="56.2" lon="19.0">
      <name>Top</name><extensions><opencpn:rte_properties planned_speed="9.0"/></extensions>
    </rtept>
    <rtept lat="56.2" lon="19.3"/>
  </rte>
</gpx>
"""

SITUATION = {
    "title": "Crossing",
    "ownShip": {
        "static": {"id": 1, "name": "Ferry", "mmsi": 257000001, "dimensions": {"length": 120.0, "draught": 5.5}},
        "initial": {"heading": 0.0, "navStatus": "Under way using engine"},
        "waypoints": [
            {"position": {"lat": 57.0, "lon": 5.0}},
            {"position": {"lat": 57.2, "lon": 5.0}, "leg": {"sog": 9.0, "data": {"sog": {"value": 10.0}}}},
        ],
    },
    "targetShips": [
        {
            "static": {"id": 2, "name": "Ferry", "dimensions": {"a": 30.0, "b": 10.0}},
            "initial": {"position": {"lat": 57.08, "lon": 5.15}, "sog": 8.0, "cog": 270.0, "navStatus": 7},
            "waypoints": [{"position": {"lat": 57.08, "lon": 5.15}}, {"position": {"lat": 57.08, "lon": 4.8}}],
        }
    ],
}

BRIDGE_COMMAND = {
    "environment.ini": 'Setting="Nowhere"\nVisibilityRange=0.8\n',
    "ownship.ini": 'ShipName="Cadet"\nInitialLong=-20.0\nInitialLat=45.0\nInitialBearing=090\nInitialSpeed=12.5\n',
    "othership.ini": """Number=2

Type(1)="Tug"
InitLong(1)=-19.9
InitLat(1)=45.05
MMSI(1)=232000001
Legs(1)=4
Bearing(1,1)=180
Speed(1,1)=6
Distance(1,1)=1.5
Bearing(1,2)=90
Speed(1,2)=-3
Distance(1,2)=0.5
Bearing(1,3)=0
Speed(1,3)=0
Distance(1,3)=1
Bearing(1,4)=0
Speed(1,4)=20
Distance(1,4)=9

Type(2)="Tug"
InitLong(2)=-19.8
InitLat(2)=45.1
Legs(2)=0""",
}


def saved(folder, content, name="file"):
    """A file with no telling ending, since the content must tell."""
    text = content if isinstance(content, str | bytes) else json.dumps(content, ensure_ascii=False, indent=1)
    path = folder / name
    path.write_bytes(text if isinstance(text, bytes) else text.encode())
    return path


def saved_folder(folder, files):
    for name, text in files.items():
        saved(folder, text, name)
    return folder


def everything_at_first(chart):
    """A scenario in which no field of the first release has its default."""
    route, script = (Waypoint(1.5, 2.5, 7.0, "Buoy", "rhumb_line"),), (TimedOrder(60.0, 90.0, 4.0),)
    handling = 90.0, 4.0, 0.5, 0.3, 2.0, 0.1, 14.0
    ship = Ship("海王丸", 1, 2, 3, 4, True, route, False, True, "fishing", "fujii", *handling, 431000001)
    ship = replace(ship, course_known=False, behaviour="script", script=script)
    settings = Settings(20, 70, 0.1, 2, 1.5, 0.01, 0.9, "total", 30, 5, "original", 0.1, 4)
    contacts = (Contact("?", 1.1, 2.1, 5.0, 6.0, 7),)
    particulars = Domain(2, 1, 1.5, 1), 2, 90, (chart,), False, 2, 8, True
    return Scenario("All", "good", (ship,), *particulars, contacts, settings, "Read\nthis", 20)


def everything(chart):
    """A scenario in which no field has its default."""
    first = everything_at_first(chart)
    return replace(
        first,
        ships=(replace(first.own, stops_at_end=True, air_draught_m=31.0, turn_lag_s=12.0, ais=False),),
        settings=replace(first.settings, style="bridge"),
        hazards=(Hazard("Rig", 1.2, 2.2, 500.0),),
        current=Current(80.0, 1.5),
        wind_from_deg=225.0,
        sensor_error="radar",
        aim="Give way.",
        task="Reach the buoy.",
        answer="Turn to starboard.",
        marking=Marking(pass_mark=80.0, bold_deg=40.0, signals=False),
    )
