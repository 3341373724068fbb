"""`run_ifcopenshell.py read|validate FILE` opens the file with IfcOpenShell, and prints what it found as JSON."""

import json
import os
import sys

import ifcopenshell

task, path = sys.argv[1:]
model = ifcopenshell.open(path)
# No count of the instances: it would add a tenth to the time of reading.
found: dict[str, int] = {}
if task == "validate":
    import ifcopenshell.validate

    logger = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(model, logger, express_rules=True)
    found["findings"] = len(logger.statements)
print(json.dumps(found), flush=True)
# Like the other programs, this one leaves the freeing to the end of the process.
os._exit(0)
