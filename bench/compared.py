"""The parts of the benchmark that both servers run. Each fills in figures, and answers that must agree."""
import concurrent.futures
import contextlib
import itertools
import json
import math
import threading
import time

import tracks
from server import Server


def start(command, _, figures, __):
    runs = []
    for _ in range(4):
        with Server(command) as server:
            server.call("PUT", "/first/_doc/1?refresh=true", {"text": "hello"})
            assert server.call("GET", "/first/_search?q=hello")["hits"]["hits"]
            runs.append(((time.perf_counter() - server.started) * 1000, server.resident_mb()))
    figures["start", "launch to first hit", "ms"], figures["start", "memory then", "MB"] = sorted(runs[1:])[1]
    with Server(command) as server:
        for _ in range(2):
            begin = time.perf_counter()
            for _ in range(50):
                server.call("PUT", "/t/_doc/1?refresh=true", {"text": "hello"})
                server.call("GET", "/t/_search?q=hello")
                server.call("DELETE", "/t")
        figures["start", "create, write, search, drop", "ms"] = (time.perf_counter() - begin) * 20


def digest(reply):
    """What two correct servers must agree on: the total, the sort keys and the bucket counts."""
    buckets = reply.get("aggregations", {}).get("a", {}).get("buckets", [])
    return (reply["hits"]["total"]["value"], [hit.get("sort") for hit in reply["hits"]["hits"]],
            [(bucket["key"], bucket["doc_count"]) for bucket in buckets])


def record(figures, group, name, load):
    figures[group, name, "req/s"] = load.rate
    figures["p50", name, "ms"] = load.p50
    figures["p99", name, "ms"] = load.p99


@contextlib.contextmanager
def steady_writes(server, index, bodies, bulks_a_second=5):
    """Sends bulks at a fixed rate, so that both servers search under the same load."""
    stop = threading.Event()

    def write():
        due = time.perf_counter()
        for body in itertools.cycle(bodies):
            server.raw("POST", f"/{index}/_bulk", body)
            due += 1 / bulks_a_second
            if stop.wait(due - time.perf_counter()):
                return

    with concurrent.futures.ThreadPoolExecutor(1) as pool:
        writer = pool.submit(write)
        try:
            yield
        finally:
            stop.set()
        writer.result()


def track_run(track):
    def measure(command, options, figures, answers):
        lines = tracks.documents(track, options.logs)
        bodies = tracks.bulks(track, lines)
        with Server(command) as server:
            warm = min(len(lines), 150_000)
            for _ in range(4):
                server.load("warm", track, bodies[:math.ceil(warm / 2000)], warm)
                server.call("DELETE", "/warm")
            figures["index", f"{track} bulk", "docs/s"] = server.load(track, track, bodies, len(lines))
            for step in "_forcemerge?max_num_segments=3", "_refresh", "_flush":
                server.call("POST", f"/{track}/{step}")
            time.sleep(1)
            size = sum(file.stat().st_size for file in server.data.rglob("*") if file.is_file())
            figures["disk", f"{track}", "MB"] = size / 2 ** 20
            kinds = tracks.searches(track, lines, options.seed)
            mixed = [f"POST /{track}/_search {q}" for row in zip(*kinds.values()) for q in row]
            server.replay(mixed, options.warmup, 1)  # one client leaves a core free for the JIT compiler
            for kind, queries in kinds.items():
                answers[f"{track} {kind}"] = [digest(server.call("POST", f"/{track}/_search", q)) for q in queries[:40]]
                record(figures, "search", f"{track} {kind}",
                       server.steady([f"POST /{track}/_search {q}" for q in queries], options))
            if track == "cities":
                record(figures, "search", "get by id", server.steady(
                    [f"GET /cities/_doc/{i * 7919 % len(lines)}" for i in range(5000)], options))
                record(figures, "index", "single writes, 16 clients", server.steady(
                    ["POST /cities/_doc " + json.dumps(json.loads(line)) for line in lines[:5000]], options, 16))
            if track == "logs":
                with steady_writes(server, track, bodies):
                    record(figures, "mixed", "logs searches while indexing", server.replay(mixed, 3 * options.seconds))
    return measure


def jobs(command, _, figures, __):
    lines = tracks.documents("cities")
    with Server(command) as server:
        server.load("source", "cities", tracks.bulks("cities", lines), len(lines))
        for _ in range(5):
            server.create("copy", "cities")
            for name, path, body, field in [
                ("reindex", "/_reindex", {"source": {"index": "source"}, "dest": {"index": "copy"}}, "created"),
                ("update by script", "/copy/_update_by_query", {"script": "ctx._source.population += 1"}, "updated"),
                ("delete by query", "/copy/_delete_by_query", {"query": {"match_all": {}}}, "deleted"),
            ]:
                begin = time.perf_counter()
                assert server.call("POST", path + "?refresh=true", body)[field] == len(lines)
                figures["jobs", name, "docs/s"] = len(lines) / (time.perf_counter() - begin)
                server.expect("copy", 0 if field == "deleted" else len(lines))
            server.call("DELETE", "/copy")


PARTS = {"start": start, **{track: track_run(track) for track in tracks.MAPPINGS}, "jobs": jobs}
