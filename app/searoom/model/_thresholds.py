"""Every figure that a seaman could argue with, under its source. Those that a user may set are in `Settings`."""

# From the COLREGs.
BEAM_DEG = 90.0  # Rule 19(d)
OVERTAKING_DEG = 112.5  # Rule 13(b): more than 22.5° abaft the beam
WHISTLE_NM = 2.0  # Annex III: how far the whistle of the largest ships is heard
SMALL_CRAFT_M = 20.0  # Rule 9(b): a shorter vessel does not impede a ship in a channel
MANOEUVRING_LIGHT_NM = 5.0  # how far the flashes are seen that go with a whistle signal (Rule 34(b))
FOG_SIGNAL_EVERY_S = 120.0  # Rule 35

# From the Cockcroft diagram.
SECTOR_RANGE_NM = 6.0  # a threat's sector is fixed here, and a ship that must act may begin
LATEST_RANGE_NM = 4.0
WAITING_RANGE_NM = 3.0  # for a threat in D, E or F that has not acted

# From the law of the sea (UNCLOS, article 60).
PLATFORM_ZONE_M = 500.0

# Ours: the school.
PASS_MARK = 70.0  # of 100
SIGNAL_WITHIN_S = 120.0  # of the turn that it goes with, or of the fog's coming down

# Ours: ships.
STOPPED_BELOW_KN = 0.5
SAME_SPEED_KN = 0.5  # a smaller change is no manoeuvre
SAME_COURSE_DEG = 2.5
LIKELY_COLLISION = 0.5  # an approach factor under this
COLLISION_MARGIN_NM = 0.1  # added to the two ships' half lengths
CLASS_B_LENGTH_M = 20.0  # of a craft with class B AIS whose length is not heard: ships must carry class A
SMALL_DOMAIN_UNDER_M = 24.0  # a shorter craft has a small domain in sight
HANDIEST = 7.0  # times the default rates of turn and of speed, which a short own ship is taken to have at most

# Ours: conduct.
HEAD_ON_DEG = 10.0
GIVE_WAY_LEAD_S = 8 * 60.0  # she acts at least this long before the breach
STAND_ON_LEAD_S = 15 * 60.0  # she may act from this long before it
DECIDED_BEFORE_BREACH_S = 6 * 60.0  # the decision time ends by then
AHEAD_NM = 3.0  # a ship that gives way crosses no nearer ahead of the other
HOLD_S = 180.0  # for the first new course to show on radar
TURNED_BACK_DEG = 45.0  # beyond her old course, on the other side from her first turn
LEAST_LANE_TURN_DEG = 10.0

# Ours: Rules 12 and 19.
TACK_IN_DOUBT_DEG = 10.0  # with the wind so near her bow or her stern, her heading does not tell her tack
CLOSE_HAULED_DEG = 40.0  # she cannot sail nearer the wind
CALM_KN = 2.0  # less wind has no direction to trust
DEAD_ASTERN_DEG = 5.0  # a ship so near the stern is on neither quarter
SLOWING_MAY_COST = 0.03  # of the approach factor. If slowing costs more, it brings a collision nearer

# Ours: Rule 9 and the marks.
NARROW_LENGTHS, NARROW_NM = 12.0, (0.25, 1.0)  # water is narrow under so many of her lengths, between these widths
CHANNEL_WIDTHS = 3.0  # a channel is at least so many times as long as it is wide
ALONG_CHANNEL_DEG = 35.0  # farther off its direction, she crosses it
TWO_SIDES_LENGTHS = 3.0  # in a fairway narrower than so many of her lengths, she may keep the middle
OFF_SIDE_NM = 0.25  # she may be off her side for this far, or for the channel's width if that is more
DREDGED_MARGIN_NM = 0.01  # from dangers, inside a fairway that is too narrow for the usual margin
BUOY_BERTH_NM = 0.01, 0.08  # in the narrowest channel, and where there is room
LEAST_CHANNEL_TURN_DEG = 3.0
CONFINED_M = 50.0  # a ship so long that follows a channel is taken to be unable to leave it
ONCOMING_NM = 3.0  # within which a ship that comes the other way makes the side matter
MARK_GUARDS_NM = 1.0  # a danger so near behind a mark is what it marks
BEHIND_MARK_NM = 0.5  # with no such danger, passing farther behind it is not passing it at all

# Ours: dangers.
TOUCHING_NM = 0.006  # half a ship's beam
SOUNDED_BERTH_NM = 0.15  # what she keeps from a danger where that costs little
UNSOUNDED_BERTH_NM = 0.25  # for a shore with no depths, which may shoal and may be drawn that far out
SHORELINE_ERROR_NM = 0.1  # allowed for where ships are seen to sail over the built-in shoreline
AFLOAT_KN, SHORELINE_WITNESS_NM = 2.0, 3.0  # a ship so fast and so near shows that there is water where she is
WRECK_ZONE_M = 200.0  # round an AIS mark of a wreck or an isolated danger
AID_ZONE_M = 40.0  # round any other buoy or beacon that AIS reports
GROUNDING_S = 20 * 60.0  # how far ahead the display looks for a danger
DANGER_LEAD_S = 10 * 60.0  # a ship with no route turns this long before a danger, where there is room
DANGERS_AHEAD_S = 30 * 60.0  # how far ahead a ship with no route is kept off them

# Ours: orders.
DUE_S = 3.0  # an order as near as this is given now
ANNOUNCED_S = 10 * 60.0  # an order further off does not yet lead the advice

# Ours: the bridge style.
OFFICER_LAG_S = 15.0
TURN_LAG_S_PER_M = 0.2  # of her length
DECISION_ON_WATCH_S = 60.0  # the officer is looking at the picture already
BOLD_TURN_DEG = 30.0  # a first alteration, where there is room
HEADING_STEP_DEG = 5.0
LONGEST_TURN_DEG = 320.0  # a longer round turn, given as a heading, would be taken for a slight one
ORDER_WORTH_S = 3 * 60.0  # the time that she would lose to save one order
TURN_WORTH_S = 10 * 60.0  # if turning loses more, slowing is tried too
CUSTOM_WORTH_S = 12 * 60.0  # the time that she would lose to keep to the diagram, or to our 60°
HELD_CLEAR_S = 20 * 60.0  # an order is clear for this long after the next is missed
HOLD_WHILE_CLOSING_S = 5 * 60.0
ACTS_BEFORE_BREACH_S = 13 * 60.0  # in sight, where that is early enough
ACTS_IN_FOG_BEFORE_BREACH_S = 20 * 60.0  # at the earliest, however slowly the range closes
OFF_ROUTE_DEG = 12.0  # until her waypoint bears so far off, her course is left to her
SPARE_FACTOR, SPARE_ERRORS, MOST_SPARE_FACTOR = 0.15, 2.0, 0.8  # room to spare: at least, in errors, and at most
UNHEEDED_S = 3 * 60.0  # an order that is so long overdue is planned again
EVIDENCE_S, RADAR_EVIDENCE_S = 20.0, 45.0  # for a change of plan that is not urgent

# From IMO MSC.192(79) for radar, and ours for AIS: one standard deviation of course and of speed.
RADAR_ERROR_DEG, RADAR_ERROR_KN = 2.5, 0.25
AIS_ERROR_DEG, AIS_ERROR_KN = 1.0, 0.1

# Ours: level, cautions and alarms.
DANGER_IF_HELD_S = 6 * 60.0  # to a collision or a grounding, if she holds on
DANGER_IF_FOLLOWED_S = 20 * 60.0  # to one that the advice cannot avoid
DANGER_ALARM_S = 12 * 60.0  # to a likely collision
CLOSE_PASS_NM, CLOSE_PASS_ALARM_S = 0.3, 8 * 60.0  # alarms however small the auto domain is, but not in a fairway
CONTACT_ALARM_NM = 0.5  # for a contact of unknown motion
GROUNDING_ALARM_S = 6 * 60.0
CONTACT_AHEAD_NM, CONTACT_ASTERN_NM = 8.0, 3.0  # within which a contact of unknown motion matters
DEEPEST_DRAUGHT_M = 20.0  # in more water than this, a draught that nobody gave does not matter
AIS_SILENT_S = 360.0  # two reports of a ship at rest
RADAR_SILENT_S = 30.0  # ten turns of the antenna
FIRST_REPORTS_S = 30.0  # until every ship under way has reported once
