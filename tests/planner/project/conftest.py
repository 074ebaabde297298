import tomllib

import pytest

ILLUSTRATIVE = """\
# An illustrative well
format = 1
name = "Tromsø 1"  # as on the licence

[well]
target_depth = "10,000 ft"  # TD

[bit]
diameter = "8 1/2 in"

[rig]
max_surface_speed = "120 RPM"
max_weight_on_bit = "35 klb"
trip_speed = "360 m/h"
trip_fixed_time = "3 h"

[motor.power_curve]
pressure = { unit = "bar", values = [0, 40, 80] }  # from the sheet
speed = { unit = "rpm", values = [120, 108, 84] }
torque = { unit = "kN*m", values = [0, 5.50, 10] }

[motor.life]
pressure = { unit = "bar", values = [20, 45, 70] }
life = { unit = "h", values = [
    400,  # shop test
    150,
    50,  # stalled twice
] }

# Cored
[rocks.chalk]
ucs = "35 MPa"

# Tops from the offset well

# Soft
[[layers]]
name = "Upper"
top = "0 m"  # seabed
rock = "shale"

# Losses expected
[[layers]]
name = "Middle"
top = "900 m"  # picked on gamma
rock = "chalk"
max_rop = "36 m/h"

# The reservoir
[[layers]]
name = "Lower"
top = "2000 m"  # uncertain
rock = "sandstone"
"""


@pytest.fixture(scope="session")
def text():
    return ILLUSTRATIVE


@pytest.fixture
def data():
    return tomllib.loads(ILLUSTRATIVE)
