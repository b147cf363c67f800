"""Answers each line of standard input by calling one function, and reports the CPU time that the call took."""

import base64
import json
import sys
import time

import numpy as np


def unpack_array(value):
    return np.frombuffer(base64.b64decode(value["float64"])).copy() if "float64" in value else value


def serve(**functions):
    for line in sys.stdin:
        request = json.loads(line, object_hook=unpack_array)
        start = time.process_time()
        answer = functions[request["name"]](**request["args"])
        ms = 1000 * (time.process_time() - start)
        print(json.dumps({"ms": ms, "answer": answer}, default=np.ndarray.tolist), flush=True)
