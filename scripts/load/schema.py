#!/usr/bin/env python3
"""Runs schemathesis (pip install schemathesis) against openapi.yaml and a server of its own."""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from harness import ROOT, arguments, running, serve

# Not among them: that whatever fits the schema is accepted, and nothing else. Some rules span
# several fields, and the service reads more spellings than the schema advertises.
CHECKS = (
    "not_a_server_error,status_code_conformance,content_type_conformance,"
    "response_headers_conformance,response_schema_conformance,unsupported_method"
)


def main() -> None:
    options = arguments(__doc__)
    tool = shutil.which("schemathesis") or str(Path(sys.executable).with_name("schemathesis"))
    command = [tool, "run", str(ROOT / "openapi.yaml"), "--url", f"http://127.0.0.1:{options.port}"]
    command += ["--checks", CHECKS, "--max-examples", "100", "--seed", "1", "--request-timeout", "30"]
    command += ["--suppress-health-check", "all"]
    server = [*serve(options.binary, options.port), "--compute-timeout", "2"]
    os.environ["SCHEMATHESIS_HOOKS"] = str(Path(__file__).with_name("schema_hooks.py"))
    with running(server, options.port), tempfile.TemporaryDirectory() as scratch:
        sys.exit(subprocess.run(command, cwd=scratch, check=False).returncode)


if __name__ == "__main__":
    main()
