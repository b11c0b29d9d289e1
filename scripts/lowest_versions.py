"""Prints pip constraints that pin each dependency of a wheel to the lowest version it allows."""

import re
import sys
import zipfile
from email import message_from_bytes

USERS_EXTRAS = {None, "plot", "dask", "xarray"}

with zipfile.ZipFile(sys.argv[1]) as wheel:
    (name,) = (name for name in wheel.namelist() if name.endswith(".dist-info/METADATA"))
    requirements = message_from_bytes(wheel.read(name)).get_all("Requires-Dist", [])
for requirement in requirements:
    bound = re.match(r"([\w-]+)(?:\[.*\])?>=([\d.]+)", requirement)
    extra = re.search(r"extra == .(\w+)", requirement)
    if bound and (extra and extra[1]) in USERS_EXTRAS:
        print(f"{bound[1]}=={bound[2]}")
