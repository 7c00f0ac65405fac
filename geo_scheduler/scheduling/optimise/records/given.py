"""What a search is given."""

NEVER = 10**9  # more minutes than any day has
NONE = -1
ANY_TIME, MORNING, AFTERNOON, WINDOW = 0, 1, 2, 3


class Terms:
    """The sizes, and the prices in minutes of driving."""

    teams: int
    days: int
    overtime: float
    early_finish: float
    lead_time: float
    balance: float
    region: float
    change: float
    inevitable: int  # the sum of the works'
    replanning: bool
    same_hours: bool  # of all the teams
    stake: int  # the least trouble of a missed fixed date


class Job:
    """A work. Its site is its index plus one; the base is site 0."""

    first_phase: int
    last_phase: int
    minutes: int
    crew_size: int
    given_roles: int  # those of its crew that the user settled
    deadline: int
    weight: int  # the trouble of a day late
    undone: int  # the trouble of leaving it unfinished
    inevitable: int  # its trouble even with every team to itself
    worth: float  # the price of a team's minute left undone
    last_trip: int  # what finishing it is worth besides, so that a short last phase pays for its drive
    region: int
    shortest: int  # the shortest piece that it can have
    anchored: bool  # some phase has a fixed date or a start window
    small: bool  # one team, and seldom more than one piece
    former_pieces: int
    restorable: bool  # its former teams may still do it


class Step:
    """A phase, which covers its work's progress from `begin` to `end`."""

    begin: int
    end: int
    teams: int
    first_day: int
    fixed_day: int
    due_day: int  # its fixed day, or else a pinned one
    next_fixed: int  # the first fixed day from it on
    next_fixed_after: int
    pinned: bool
    shift: int
    opens: int  # the start window of its first piece, on the wall clock
    closes: int
    core: int  # all its minutes if they fit in a day, else the shortest piece
    outage: bool
    whole: bool
    optional: bool  # not worth any overtime
    stake: int  # the trouble of doing neither it nor the later ones
    stake_after: int  # and of doing it alone
    labour: int  # team minutes from its beginning to the end of its work


class Duty:
    """What a slot offers."""

    team: int
    day: int
    workday: bool
    present: bool
    opens: int
    closes: int
    normal: int
    longest: int
    week: int  # 0 if it can hold no reserve
    reserve: int  # held here, unless the team has a fixed phase


class Week:
    """A team's reserve, and the span of the slots that may hold it."""

    minutes: int
    first: int
    last: int


class Pause:
    """A day's break."""

    start: int
    minutes: int


class Former:
    """The piece that the previous schedule had of one phase on one day, if `minutes` is not 0."""

    minutes: int
    start: int
