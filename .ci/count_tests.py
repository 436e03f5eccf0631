"""Sums up the test reports, and fails if a test was skipped for any reason but a missing GPU."""

import sys
from pathlib import Path
from xml.etree import ElementTree

# A test that cannot run without the hardware says so in the reason for its skip.
EXCUSE = "needs a real GPU"
REPORTS = ("*/target/surefire-reports/TEST-*.xml", "target/pytest-*.xml")


def main() -> int:
    passed = failed = excused = 0
    for report in sorted(report for pattern in REPORTS for report in Path().glob(pattern)):
        for case in ElementTree.parse(report).iter("testcase"):
            faults = [part for part in case if part.tag in ("skipped", "failure", "error")]
            reason = "".join(ElementTree.tostring(fault, "unicode") for fault in faults)
            if not faults:
                passed += 1
            elif faults[0].tag == "skipped" and EXCUSE in reason:
                excused += 1
            else:
                failed += 1
                print(f"{faults[0].tag}: {case.get('classname')}.{case.get('name')}")
    print(f"{passed} passed, {failed} failed, {excused} skipped")
    return 1 if failed or not passed else 0


if __name__ == "__main__":
    sys.exit(main())
