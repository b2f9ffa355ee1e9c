"""Tours that bring up every screen. Each yields a name while its screen is shown."""

from .geared import gdz, odrive
from .joints import leg, quadruped
from .live import findings, live_view
from .ordinary import buses, crowd, run_files, runs, sinus, start, support, tuning
from .trouble import (
    alarms,
    bad_files,
    connecting,
    hosting,
    loading,
    no_room,
    other_hardware,
    second_thoughts,
    slips,
    wrong_idle,
)

TOURS = [
    start,
    sinus,
    buses,
    gdz,
    odrive,
    leg,
    quadruped,
    crowd,
    runs,
    tuning,
    run_files,
    support,
    findings,
    live_view,
    loading,
    hosting,
    connecting,
    alarms,
    bad_files,
    no_room,
    slips,
    wrong_idle,
    second_thoughts,
    other_hardware,
]
