package dev.larch.search.shard;

import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.json.Json;
import dev.larch.common.settings.Setting;
import dev.larch.common.settings.Settings;
import dev.larch.common.text.LogText;
import dev.larch.common.text.Scalars;
import dev.larch.common.unit.Durations;
import dev.larch.index.shard.definition.ShardId;
import dev.larch.search.request.SearchRequest;
import java.time.Duration;
import java.util.Collection;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/** Logs the queries and fetches of a shard that took longer than a threshold of their index. */
public final class SlowSearchLog {
    private static final String PREFIX = "index.search.slowlog.";
    private static final Setting<Severity> LEVEL = Setting.choice(PREFIX + "level", Severity.TRACE)
            .dynamic()
            .describe("The least severity at which slow searches are logged.");

    public static final SlowSearchLog QUERY = new SlowSearchLog("query");
    public static final SlowSearchLog FETCH = new SlowSearchLog("fetch");
    static final List<Setting<?>> SETTINGS = Stream.of(
                    List.of(LEVEL), QUERY.thresholds.values(), FETCH.thresholds.values())
            .<Setting<?>>flatMap(Collection::stream)
            .toList();

    private final String phase;
    private final Map<Severity, Setting<Duration>> thresholds = new EnumMap<>(Severity.class);

    /** From the gravest down. */
    private enum Severity {
        WARN,
        INFO,
        DEBUG,
        TRACE
    }

    private SlowSearchLog(String phase) {
        this.phase = phase;
        for (Severity severity : Severity.values()) {
            String name = Scalars.nameOf(severity);
            thresholds.put(
                    severity,
                    Setting.duration(PREFIX + "threshold." + phase + "." + name, "-1")
                            .dynamic()
                            .describe("A shard's " + phase + " that takes longer is logged as " + name + "."));
        }
    }

    public void note(long nanos, ShardId shard, Settings settings, SearchRequest request) {
        String message = message(nanos, shard, settings, request);
        if (message != null) {
            // Whoever sets a threshold wants the line, so the milder severities are only in the text.
            LoggerFactory.getLogger(PREFIX + phase)
                    .atLevel(message.startsWith("[" + Severity.WARN) ? Level.WARN : Level.INFO)
                    .log("slowlog {}", LogText.oneLine(message));
        }
    }

    /** Returns null if it was quick enough. */
    @Nullable
    String message(long nanos, ShardId shard, Settings settings, SearchRequest request) {
        Duration took = Duration.ofNanos(nanos);
        for (Map.Entry<Severity, Setting<Duration>> level : thresholds.entrySet()) {
            Duration threshold =
                    level.getValue().isSet(settings) ? level.getValue().get(settings) : Durations.NEVER;
            if (!threshold.isNegative()
                    && took.compareTo(threshold) > 0
                    && level.getKey().compareTo(LEVEL.get(settings)) <= 0) {
                return "[" + level.getKey() + "] " + shard + " took[" + Durations.format(took) + "], took_millis["
                        + took.toMillis() + "], stats" + Json.of(request.statsGroups()) + ", source[" + request.source()
                        + "], id[" + Json.of(RequestScope.current().caller().opaqueId()) + "]";
            }
        }
        return null;
    }
}
