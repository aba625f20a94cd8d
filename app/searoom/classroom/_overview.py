"""How each station stands, as the instructor is told. It goes by the true picture, whatever her sensors say."""

from typing import NamedTuple

from searoom.classroom._host import HostView
from searoom.rules import TargetRow, list_targets
from searoom.session import level_if_held
from searoom.wording import exercise_time, miles, minutes_text


class StationRow(NamedTuple):
    cadet: str
    ship: str
    order: str  # her last
    target: TargetRow | None  # the most dangerous
    level: str  # if she holds on
    state: str  # in a word, where she is not simply sailing

    @property
    def passing(self) -> str:
        target = self.target
        if target is None or target.cpa_nm is None:
            return ""
        return f"{miles(target.cpa_nm)} nm in {minutes_text(60 * (target.tcpa_min or 0.0))}"


def station_rows(view: HostView) -> list[StationRow]:
    state, rows = view.state, []
    for number, seat in enumerate(state.seats):
        water = state.water_of(seat)
        picture = water.picture(seat.ship)
        last = next((f"{exercise_time(each.t_s)[:5]} {each}" for each in water.orders_of(seat.ship)[-1:]), "")
        target = next((row for row in list_targets(picture) if (row.tcpa_min or 0.0) > 0 or row.threat), None)
        over = seat.casualty.kind if seat.casualty else "finished" if state.outcome(seat) else ""
        absent = "" if number in view.connected else "dropped out"
        rows.append(StationRow(seat.cadet, picture.own.name, last, target, level_if_held(picture), over or absent))
    return rows
