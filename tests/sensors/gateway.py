"""Sentences as a radar's TTD and an NMEA 2000 gateway have them."""

import math
import struct

from searoom.sensors._encode import sentence
from sensors.sea import place


def ttd_target(number, bearing, range_nm, course, speed, status=4, relative=0, water=0, test=0):
    fields = [(0, 2), (number, 10), (bearing * 10, 12), (speed * 10, 12), (course * 10, 12), (4095, 12), (status, 3)]
    fields += [(test, 1), (range_nm * 100, 14), (relative, 1), (water, 1), (0, 10)]
    bits = "".join(f"{round(value):0{width}b}" for value, width in fields)
    return "".join(chr(six + (48 if six < 40 else 56)) for six in (int(bits[k : k + 6], 2) for k in range(0, 90, 6)))


def ttd(payload, count=1, number=1):
    return b"!" + sentence("RATTD", f"{count:02X}", f"{number:02X}", "", payload, 0)[1:]


def pcdin(group, data):
    return sentence("PCDIN", f"{group:06X}", "00000000", "2B", data.hex().upper())


def mxpgn(group, data):
    """Frame by frame, each with its last byte first."""
    frames = [data]
    if len(data) > 8:
        body = bytes([len(data)]) + data
        frames = [
            (bytes([0x40 + k]) + body[7 * k : 7 * k + 7]).ljust(8, b"\xff") for k in range(math.ceil(len(body) / 7))
        ]
    return b"".join(sentence("MXPGN", f"{group:06X}", "282B", frame[::-1].hex().upper()) for frame in frames)


def angle(degrees):
    return round(math.radians(degrees) * 1e4)


def speed(knots):
    return round(knots * 1852 / 36)


def own_groups(lat, lon, course, knots, heading, water_kn):
    yield 129025, struct.pack("<ii", round(lat * 1e7), round(lon * 1e7))
    yield 129026, struct.pack("<BBHHH", 0, 0xFC, angle(course), speed(knots), 0xFFFF)
    yield 127250, struct.pack("<BHhhB", 0, angle(heading), 0x7FFF, 0x7FFF, 0xFC)
    yield 127251, struct.pack("<Bi3x", 0, round(math.radians(6 / 60) / 3.125e-8))
    yield 128259, struct.pack("<BHH3x", 0, speed(water_kn), 0xFFFF)


def ship_report(mmsi, north_nm, east_nm, course, knots, status=0):
    lat, lon = (round(each * 1e7) for each in place(north_nm, east_nm))
    return struct.pack(
        "<BIiiBHH3xHhBxx", 1, mmsi, lon, lat, 60 << 2, angle(course), speed(knots), 0xFFFF, 0x7FFF, status
    )


def class_a_static(mmsi, name, length_m, draught_m):
    size = round(10 * length_m), 200, 100, round(5 * length_m)
    return struct.pack(
        "<BII7s20sB4H6xH20s2x", 5, mmsi, 0, b"OXAB@@@", name.ljust(20, b"@"), 70, *size, round(100 * draught_m), b"KIEL"
    )
