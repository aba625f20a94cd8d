"""The stated limits. They lie well above real use; past them, input is refused at once."""

MAX_FILE_BYTES = 64 * 2**20  # a text file that is read whole: a scenario, a route, an overlay
MAX_ROUTE_BYTES = 16 * 2**20  # RTZ allows 400 kB
MAX_LOG_BYTES = 512 * 2**20
MAX_TABLE_BYTES = 16 * 2**30  # of AIS, which is never in memory whole
MAX_TABLE_ROWS = 2_000_000  # that are kept: those near own ship
ANY_SWELLING_BYTES, MAX_SWELLING = 64 * 2**20, 200  # a packed file may swell to this, or beyond it so many times
MAX_LINE_CHARS = 4096  # a line of NMEA
MAX_XML_ELEMENTS = 300_000
MAX_NESTING = 64  # in JSON and XML
MAX_ZIP_MEMBERS = MAX_CHART_FILES = 200_000  # a world of charts
MAX_SHIPS = 10_000
MAX_WAYPOINTS = 10_000  # in one route; also the orders in one script
MAX_PLANNED_RANGE_NM = 500  # from own ship, where the plane is true to a third of a per cent
MAX_CHARTS = 1_000
MAX_NAME_CHARS = 200
MAX_BRIEFING_CHARS = 20_000

# The least and the greatest value of each number in a scenario or a command, by its field's name.
RANGES: dict[str, tuple[float, float]] = {
    "lat": (-89, 89),  # north has no direction at the pole
    "lon": (-180, 180),
    "course_deg": (0, 360),
    "speed_kn": (0, 110),  # AIS reports up to 102.2
    "leg_speed_kn": (0.5, 110),  # a waypoint's `speed_kn`: a ship that has stopped never ends the leg
    "max_speed_kn": (0.5, 140),
    "safe_speed_kn": (0.5, 110),
    "length_m": (1, 1100),
    "draught_m": (0, 50),
    "air_draught_m": (0.1, 250),
    "radius_m": (1, 20_000),
    "turn_rate_deg_s": (0.01, 30),
    "turn_radius_nm": (0.001, 10),
    "acceleration_kn_min": (0.01, 120),
    "turn_lag_s": (0, 600),
    "drift_kn": (0, 20),
    "turn_speed_loss": (0, 0.9),
    "mmsi": (0, 2**30 - 1),
    "domain_nm": (0.001, 30),  # each of a domain's four extents
    "decision_time_min": (0, 60),
    "horizon_min": (1, 1440),
    "under_keel_m": (0, 50),
    "visibility_changes_min": (0, 10_080),
    "t_s": (0, 604_800),
    "unix_time": (0, 7e9),  # until about the year 2190
    "min_turn_deg": (1, 90),
    "max_turn_deg": (1, 180),
    "rule_penalty": (0, 1),
    "scheme_penalty_scale": (0, 100),
    "lane_encouragement": (1, 5),
    "alteration_cost": (0, 1),
    "slow_below_fitness": (0, 1),
    "population": (4, 500),
    "time_limit_s": (0.001, 3600),
    "margin_nm": (0, 5),
    "steerage_kn": (0.5, 30),
    "pass_mark": (0, 100),
    "early_min": (0, 60),
    "early_nm": (0, 12),
    "stand_on_min": (0, 60),
    "bold_deg": (5, 60),
    "port": (0, 65_535),
    "rate": (1, 30),  # of a class's clock
    "display_size": (3, 2001),
    "generations": (0, 1_000_000),
    "seed": (0, 2**32 - 1),
}


def within_range(field: str, value: float) -> float:
    """The value, or a ValueError that gives the field's range."""
    low, high = RANGES[field]
    if not low <= value <= high:
        raise ValueError(f"{value:.12g} is out of range: it must be from {low:.12g} to {high:.12g}")
    return value
