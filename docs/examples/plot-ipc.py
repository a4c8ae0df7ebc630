"""Plots IPC over time from a Tagbus trace. It needs protobuf, matplotlib and the schema, and nothing else of Tagbus.

    protoc --proto_path=schemas --python_out=. trace.proto
    PYTHONPATH=. python3 docs/examples/plot-ipc.py sort.pb.gz ipc.png [CYCLES_PER_POINT]
"""
import collections
import gzip
import sys

from matplotlib.figure import Figure
from trace_pb2 import Record


def records(file):
    """Each record follows its length, a varint. A file that was cut short gives its whole records."""
    length = shift = 0
    while byte := file.read(1):
        length |= (byte[0] & 0x7F) << shift
        shift += 7
        if byte[0] < 0x80:
            if len(data := file.read(length)) < length:
                return
            yield Record.FromString(data)
            length = shift = 0


path, picture = sys.argv[1:3]
width = int(sys.argv[3]) if len(sys.argv) > 3 else 1000
stream = records((gzip.open if path.endswith(".gz") else open)(path, "rb"))
header = next(stream).header
start = max(header.first_cycle, header.cycles.first)

retired = collections.Counter()
base = last = 0
for record in stream:
    if not record.HasField("retired"):
        continue
    # Stage cycles are deltas. An instruction retires after its own last stage and those of all before it.
    cycle = base
    for index, delta in enumerate(record.retired.cycles):
        cycle += delta
        last = max(last, cycle)
        if index == 0:
            base = cycle
    if not record.retired.trapped:
        retired[(last - start) // width] += 1
if not retired:
    sys.exit(f"{path} has no instructions.")

points = range(min(retired), max(retired) + 1)
edges = [start + point * width for point in points] + [last + 1]
ipc = [retired[point] / (edges[index + 1] - edges[index]) for index, point in enumerate(points)]
instructions, cycles = sum(retired.values()), edges[-1] - edges[0]

figure = Figure(figsize=(9, 3.5), layout="constrained")
axes = figure.subplots()
axes.stairs(ipc, edges, baseline=None, label=f"each {width:,} cycles")
axes.axhline(instructions / cycles, color="grey", linestyle="--", label=f"mean {instructions / cycles:.2f}")
axes.set(title=f"{header.program_name} on {header.machine_name}", xlabel="cycle", ylabel="instructions per cycle")
axes.set(xlim=(edges[0], edges[-1]), ylim=(0, 1.25 * max(ipc)))
axes.legend(loc="upper right", ncols=2)
figure.savefig(picture, dpi=120)
print(f"{instructions} instructions in {cycles} cycles")
