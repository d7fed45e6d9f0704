package dev.larch.server.logging;

import static java.util.Map.entry;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Lets the logger names that runbooks for Elasticsearch use reach the parts of Larch that do the same job. */
final class ElasticsearchLoggers {
    private static final String THEIRS = "org.elasticsearch";
    private static final String OURS = "dev.larch";

    private static final Map<String, List<String>> COUNTERPARTS = Map.ofEntries(
            entry("action", List.of("node.documents", "node.search", "server.rest")),
            entry("cluster.coordination", List.of("cluster.membership", "cluster.raft")),
            entry(
                    "cluster.metadata",
                    List.of(
                            "node.aliases",
                            "node.resize",
                            "node.rollover",
                            "node.templates",
                            "node.events.IndexEvents")),
            entry("cluster.routing", List.of("cluster.placement", "node.events.ShardEvents", "node.admin")),
            entry("cluster.service", List.of("cluster.service", "node.events.ClusterEvents")),
            entry("discovery", List.of("cluster.membership")),
            entry("gateway", List.of("cluster.disk", "cluster.service")),
            entry("http", List.of("server.http")),
            entry("index", List.of("index")),
            entry("index.reindex", List.of("node.jobs", "node.persistent")),
            entry("index.translog", List.of("cluster.log")),
            entry("indices", List.of("cluster.shards", "node.indices")),
            entry("indices.recovery", List.of("cluster.replication")),
            entry("ingest", List.of("node.ingest")),
            entry("node", List.of("server.embed")),
            entry("persistent", List.of("node.persistent")),
            entry("repositories", List.of("node.snapshots")),
            entry("rest", List.of("server.rest")),
            entry("script", List.of("script", "node.scripts")),
            entry("search", List.of("search", "node.search")),
            entry("snapshots", List.of("node.snapshots")),
            entry("tasks", List.of("node.tasks")),
            entry("transport", List.of("cluster.transport")),
            entry("xpack.security", List.of("server.security")));

    private ElasticsearchLoggers() {}

    /** Levels by Larch's names. A name may lack {@code org.elasticsearch.}, as it did in version 2. */
    static Map<String, LogLevel> translate(Map<String, LogLevel> named) {
        Map<String, LogLevel> translated = new HashMap<>();
        named.entrySet().stream()
                .sorted(Comparator.comparingInt(
                        given -> shortened(given.getKey()).length()))
                .forEach(given -> counterparts(given.getKey()).forEach(own -> translated.put(own, given.getValue())));
        return translated;
    }

    private static String shortened(String name) {
        return name.startsWith(THEIRS + ".") ? name.substring(THEIRS.length() + 1) : name;
    }

    private static Stream<String> counterparts(String name) {
        if (name.equals(THEIRS)) {
            return Stream.of(OURS);
        }
        // The slow logs have Elasticsearch's names already, and are no part of its other [index] loggers.
        if (name.contains(".slowlog")) {
            return Stream.of(shortened(name));
        }
        String shortName = shortened(name);
        List<String> enclosing = LogLevels.closest(COUNTERPARTS, shortName);
        Stream<String> below = COUNTERPARTS.entrySet().stream()
                .filter(known -> known.getKey().startsWith(shortName + "."))
                .flatMap(known -> known.getValue().stream());
        return Stream.concat(enclosing == null ? Stream.empty() : enclosing.stream(), below)
                .map(part -> OURS + "." + part);
    }
}
