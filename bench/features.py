"""Measurements of what only Larch does. Each returns rows of (name, unit, figure, figure to compare it with)."""
import json
import time

import tracks
from server import Server

SWEEP_SECONDS = 0.05


def timed(action):
    begin = time.perf_counter()
    action()
    return (time.perf_counter() - begin) * 1000


def expiry(larch, peer, options):
    lines = tracks.documents("logs", options.logs)
    bodies = tracks.bulks("logs", lines)
    with Server(f"{larch} -E indices.ttl.interval={SWEEP_SECONDS * 1000:.0f}ms") as server:
        rows = search_cost(server, lines, bodies, options)
        ours = reclaim(server, bodies, len(lines))
    with Server(peer) as server:
        server.load("logs", "logs", bodies, len(lines))
        everything = {"query": {"match_all": {}}}
        theirs = timed(lambda: server.call("POST", "/logs/_delete_by_query?refresh=true", everything))
        server.expect("logs", 0)
    return rows + [("reclaim : peer's delete by query", "ms", ours, theirs)]


def search_cost(server, lines, bodies, options):
    """The same searches on an index whose documents expire in a day, and on one without _ttl, in turns."""
    server.load("plain", "logs", bodies, len(lines))
    server.load("expiring", "logs", bodies, len(lines), _ttl={"enabled": True, "default": "1d"})
    server.call("POST", "/plain,expiring/_forcemerge?max_num_segments=1")
    server.call("POST", "/plain,expiring/_refresh")
    rows = []
    for kind, queries in tracks.searches("logs", lines, options.seed).items():
        best = {"expiring": 0, "plain": 0}
        for index in list(best) * 4:
            load = server.replay([f"POST /{index}/_search {query}" for query in queries], options.seconds)
            best[index] = max(best[index], load.rate)
        rows.append((f"{kind} with _ttl : without", "req/s", best["expiring"], best["plain"]))
    server.call("DELETE", "/plain,expiring")
    return rows


def reclaim(server, bodies, count):
    """Milliseconds from the instant at which all documents expire until the shard holds none of them."""
    due = time.time() + 5 + count / 40_000
    dated = b'{"index":{"_timestamp":%d}}' % ((due - 3600) * 1000)
    server.load("brief", "logs", [body.replace(b'{"index":{}}', dated) for body in bodies], count,
                _ttl={"enabled": True, "default": "1h"}, _timestamp={"enabled": True})
    time.sleep(max(0, due - time.time()))
    while True:
        server.call("POST", "/brief/_refresh")
        if server.call("GET", "/brief/_stats/docs")["_all"]["primaries"]["docs"]["count"] == 0:
            return (time.time() - due) * 1000
        time.sleep(0.005)


def migration(larch, _, __):
    """Changes a field's type in place, and by reindexing into a new index. The best of four of each."""
    lines = tracks.documents("cities")
    change = {"properties": {"population": {"type": "double"}}}
    copy = {"source": {"index": "cities"}, "dest": {"index": "copy"}}
    migrations, reindexes = [], []
    with Server(larch) as server:
        for _ in range(4):
            server.load("cities", "cities", tracks.bulks("cities", lines), len(lines))
            server.create("copy", "cities", properties={**tracks.MAPPINGS["cities"], **change["properties"]})
            reindexes.append(timed(lambda: server.call("POST", "/_reindex?refresh=true", copy)))
            migrations.append(timed(lambda: server.call("POST", "/cities/_migrate", change)))
            server.expect("cities,copy", 2 * len(lines))
            server.call("DELETE", "/cities,copy")
    return [("migration : our reindex", "ms", min(migrations), min(reindexes))]


def scale(larch, _, options):
    """Indexes the logs ten times over under a 512 MB heap, and compares the last fifth with the second."""
    lines = tracks.documents("logs", options.logs)
    bodies = tracks.bulks("logs", lines)
    rates, memory = [], []
    with Server(larch.replace("-Xmx2g", "-Xmx512m")) as server:
        server.create("logs", "logs")
        for _ in range(5):
            rates.append(2 * len(lines) * 1000 / timed(lambda: server.send_bulks("logs", bodies * 2)))
            memory.append(server.anonymous_mb())
        server.call("POST", "/logs/_refresh")
        server.expect("logs", 10 * len(lines))
    return [("last fifth : second fifth", "docs/s", rates[-1], rates[1]),
            ("memory at the end : after 40%", "MB", memory[-1], memory[1])]


def growth(larch, _, __):
    """The time and the heap allocated for a word or a field, at ten times the usual size and at the usual size."""
    def bulk(documents, fields, words):
        text = " ".join(f"word{number % 5000}" for number in range(words))
        source = json.dumps({f"field{number}": text for number in range(fields)})
        return ('{"index":{}}\n' + source + "\n") * documents

    shapes = {"document size": lambda factor: bulk(20, 1, 5000 * factor),
              "bulk size": lambda factor: bulk(2000 * factor, 1, 20),
              "field count": lambda factor: bulk(500, 45 * factor, 2)}
    rows = []
    with Server(larch) as server:
        for name, shape in shapes.items():
            times, allocations = {1: [], 10: []}, {}
            for factor in [1, 10] * 4:
                body = shape(factor)
                server.raw("POST", "/grown/_bulk", body)
                before = server.allocated_mb()
                times[factor].append(timed(lambda: [server.raw("POST", "/grown/_bulk", body) for _ in range(10 // factor)]))
                allocations[factor] = server.allocated_mb() - before
                server.call("DELETE", "/grown")
            rows.append((f"{name}: 1 large : 10 usual", "ms", min(times[10]), min(times[1])))
            rows.append((f"{name}: allocated", "MB", allocations[10], allocations[1]))
    return rows


PARTS = {"growth": growth, "expiry": expiry, "migration": migration, "scale": scale}
