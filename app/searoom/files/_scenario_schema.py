"""What a scenario file may hold. A field left as None takes the model's default."""

from typing import Annotated, Any, Self, get_args

from pydantic import Field, PlainValidator, model_validator

from searoom.files._fields import (
    Course,
    Entry,
    Flag,
    Latitude,
    Longitude,
    Mmsi,
    Name,
    Seconds,
    Speed,
    choice,
    fault_at,
    number,
    whole,
)
from searoom.io import MAX_BRIEFING_CHARS, MAX_CHARTS, MAX_SHIPS, MAX_WAYPOINTS, parse_choice
from searoom.model import (
    DOMAIN_CHOICES,
    DOMAIN_NAMES,
    STATUSES,
    STOPPED_BELOW_KN,
    Behaviour,
    Domain,
    PlanStyle,
    SensorError,
    Settings,
    Visibility,
    holds_its_ship,
)

Extent = Annotated[float, number("domain_nm")]


class DomainEntry(Entry):
    ahead_nm: Extent
    astern_nm: Extent
    starboard_nm: Extent
    port_nm: Extent


def read_domain(value: object) -> str | Domain:
    if not isinstance(value, dict):
        return parse_choice(value, DOMAIN_NAMES)
    domain = Domain(**DomainEntry.model_validate(value).given())
    if not holds_its_ship(domain):
        raise ValueError("is so lopsided that the ship lies outside its ellipse")
    return domain


def read_domain_or_auto(value: object) -> str | Domain:
    return read_domain(value) if isinstance(value, dict) else parse_choice(value, DOMAIN_CHOICES)


AnyDomain = Annotated[Any, PlainValidator(read_domain)]
ScenarioDomain = Annotated[Any, PlainValidator(read_domain_or_auto)]


class WaypointEntry(Entry):
    lat: Latitude
    lon: Longitude
    speed_kn: Annotated[float | None, number("leg_speed_kn")] = None
    name: Name | None = None
    leg: Annotated[str | None, choice("great_circle", "rhumb_line")] = None


class OrderEntry(Entry):
    t_s: Seconds
    course_deg: Course | None = None
    speed_kn: Speed | None = None


class _VesselEntry(Entry):
    name: Name
    lat: Latitude
    lon: Longitude
    course_deg: Course | None = None
    mmsi: Mmsi | None = None

    @model_validator(mode="after")
    def _named(self) -> Self:
        if not self.name:
            raise fault_at("name", "must not be empty")
        return self


class ContactEntry(_VesselEntry):
    speed_kn: Speed | None = None


class ShipEntry(_VesselEntry):
    speed_kn: Speed
    own: Flag | None = None
    route: list[WaypointEntry] = Field([], max_length=MAX_WAYPOINTS)
    cooperates: Flag | None = None
    moored: Flag | None = None
    stops_at_end: Flag | None = None
    course_known: Flag | None = None
    status: Annotated[str | None, choice(*STATUSES)] = None
    domain: AnyDomain = None
    length_m: Annotated[float | None, number("length_m")] = None
    draught_m: Annotated[float | None, number("draught_m")] = None
    turn_rate_deg_s: Annotated[float | None, number("turn_rate_deg_s")] = None
    turn_radius_nm: Annotated[float | None, number("turn_radius_nm")] = None
    acceleration_kn_min: Annotated[float | None, number("acceleration_kn_min")] = None
    turn_speed_loss: Annotated[float | None, number("turn_speed_loss")] = None
    max_speed_kn: Annotated[float | None, number("max_speed_kn")] = None
    turn_lag_s: Annotated[float | None, number("turn_lag_s")] = None
    behaviour: Annotated[str | None, choice(*get_args(Behaviour))] = None
    script: list[OrderEntry] = Field([], max_length=MAX_WAYPOINTS)
    air_draught_m: Annotated[float | None, number("air_draught_m")] = None
    ais: Flag | None = None

    @model_validator(mode="after")
    def _heads_somewhere(self) -> Self:
        if self.course_deg is None and not (self.route or self.moored or self.speed_kn < STOPPED_BELOW_KN):
            raise fault_at("course_deg", "is required for a ship under way with no route")
        return self


class CurrentEntry(Entry):
    set_deg: Course
    drift_kn: Annotated[float, number("drift_kn")]


class HazardEntry(Entry):
    name: Name
    lat: Latitude
    lon: Longitude
    radius_m: Annotated[float, number("radius_m")]


class SettingsEntry(Entry):
    min_turn_deg: Annotated[float | None, number("min_turn_deg")] = None
    max_turn_deg: Annotated[float | None, number("max_turn_deg")] = None
    rule_penalty: Annotated[float | None, number("rule_penalty")] = None
    scheme_penalty_scale: Annotated[float | None, number("scheme_penalty_scale")] = None
    lane_encouragement: Annotated[float | None, number("lane_encouragement")] = None
    alteration_cost: Annotated[float | None, number("alteration_cost")] = None
    slow_below_fitness: Annotated[float | None, number("slow_below_fitness")] = None
    way_loss: Annotated[str | None, choice("relative", "total")] = None
    population: Annotated[int | None, whole("population")] = None
    time_limit_s: Annotated[float | None, number("time_limit_s")] = None
    diagram: Annotated[str | None, choice("modified", "original")] = None
    margin_nm: Annotated[float | None, number("margin_nm")] = None
    steerage_kn: Annotated[float | None, number("steerage_kn")] = None
    style: Annotated[str | None, choice(*get_args(PlanStyle))] = None

    @model_validator(mode="after")
    def _turns_in_order(self) -> Self:
        settings = Settings(**self.given())
        if settings.min_turn_deg > settings.max_turn_deg:
            raise fault_at("min_turn_deg", f"is more than max_turn_deg, {settings.max_turn_deg:g}")
        return self


class MarkingEntry(Entry):
    pass_mark: Annotated[float | None, number("pass_mark")] = None
    early_min: Annotated[float | None, number("early_min")] = None
    early_nm: Annotated[float | None, number("early_nm")] = None
    stand_on_min: Annotated[float | None, number("stand_on_min")] = None
    bold_deg: Annotated[float | None, number("bold_deg")] = None
    signals: Flag | None = None


class ScenarioEntry(Entry):
    format: Any = None  # this and the version are checked first, since another version may have other fields
    version: Any = None
    name: Name | None = None
    visibility: Annotated[str, choice(*get_args(Visibility))]
    ships: list[ShipEntry] = Field(min_length=1, max_length=MAX_SHIPS)
    domain: ScenarioDomain = None
    decision_time_min: Annotated[float | None, number("decision_time_min")] = None
    horizon_min: Annotated[float | None, number("horizon_min")] = None
    charts: list[Annotated[str, Field(max_length=4096)]] = Field([], max_length=MAX_CHARTS)
    shoreline: Flag | None = None
    under_keel_m: Annotated[float | None, number("under_keel_m")] = None
    safe_speed_kn: Annotated[float | None, number("safe_speed_kn")] = None
    fog_signal_ahead: Flag | None = None
    contacts: list[ContactEntry] = Field([], max_length=MAX_SHIPS)
    hazards: list[HazardEntry] = Field([], max_length=MAX_SHIPS)
    current: CurrentEntry | None = None
    wind_from_deg: Course | None = None
    sensor_error: Annotated[str | None, choice(*get_args(SensorError))] = None
    settings: SettingsEntry | None = None
    briefing: str = Field("", max_length=MAX_BRIEFING_CHARS)
    visibility_changes_min: Annotated[float | None, number("visibility_changes_min")] = None
    aim: str = Field("", max_length=MAX_BRIEFING_CHARS)
    task: str = Field("", max_length=MAX_BRIEFING_CHARS)
    answer: str = Field("", max_length=MAX_BRIEFING_CHARS)
    marking: MarkingEntry | None = None
