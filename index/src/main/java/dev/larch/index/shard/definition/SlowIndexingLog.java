package dev.larch.index.shard.definition;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonText;
import dev.larch.common.settings.Setting;
import dev.larch.common.settings.Settings;
import dev.larch.common.text.LogText;
import dev.larch.common.text.Scalars;
import dev.larch.common.unit.Durations;
import dev.larch.index.shard.entry.DocumentWrite;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/**
 * Logs the documents that Lucene took longer to index than a threshold of their index.
 *
 * @param thresholds those that are set, the gravest first
 */
public record SlowIndexingLog(ShardId shard, Map<Severity, Duration> thresholds, int sourceLength, boolean reformat) {
    private static final String PREFIX = "index.indexing.slowlog.";
    private static final Setting<Severity> LEVEL = Setting.choice(PREFIX + "level", Severity.TRACE)
            .dynamic()
            .describe("The least severity at which slowly indexed documents are logged.");
    private static final Setting<Integer> SOURCE = Setting.of(PREFIX + "source", "1000", (text, name) -> switch (text) {
                case "true" -> Integer.MAX_VALUE;
                case "false" -> 0;
                default -> Math.max(0, Json.of(text).asInt(name));
            })
            .dynamic()
            .describe("How many characters of a slow document's source are logged; true for all.");
    private static final Setting<Boolean> REFORMAT = Setting.bool(PREFIX + "reformat", true)
            .dynamic()
            .describe("Whether a slow document's source is logged without its white space.");

    /** From the gravest down. */
    enum Severity {
        WARN,
        INFO,
        DEBUG,
        TRACE;

        Setting<Duration> threshold() {
            String name = Scalars.nameOf(this);
            return Setting.duration(PREFIX + "threshold.index." + name, "-1")
                    .dynamic()
                    .describe("A document that takes longer to index is logged as " + name + ".");
        }
    }

    static List<Setting<?>> settings() {
        List<Setting<?>> settings = new ArrayList<>(List.of(LEVEL, SOURCE, REFORMAT));
        for (Severity severity : Severity.values()) {
            settings.add(severity.threshold());
        }
        return settings;
    }

    /** Returns null if the index logs nothing, so that its writes are not timed. */
    public static @Nullable SlowIndexingLog of(ShardId shard, Settings settings) {
        if (settings.under(PREFIX).isEmpty()) {
            return null;
        }
        Map<Severity, Duration> thresholds = new EnumMap<>(Severity.class);
        for (Severity severity : EnumSet.range(Severity.WARN, LEVEL.get(settings))) {
            thresholds.put(severity, severity.threshold().get(settings));
        }
        thresholds.values().removeIf(Duration::isNegative);
        return thresholds.isEmpty()
                ? null
                : new SlowIndexingLog(shard, thresholds, SOURCE.get(settings), REFORMAT.get(settings));
    }

    public void note(long nanos, DocumentWrite write) {
        String line = describe(Duration.ofNanos(nanos), write);
        if (line != null) {
            // Whoever sets a threshold wants the line, so the milder severities are only in the text.
            LoggerFactory.getLogger(PREFIX + "index")
                    .atLevel(line.startsWith("[" + Severity.WARN) ? Level.WARN : Level.INFO)
                    .log("slowlog {}", LogText.oneLine(line));
        }
    }

    /** One line, in which a user's text is quoted; null if the document was quick enough. */
    @Nullable
    String describe(Duration took, DocumentWrite write) {
        Severity severity = thresholds.keySet().stream()
                .filter(level -> took.compareTo(thresholds.get(level)) > 0)
                .findFirst()
                .orElse(null);
        if (severity == null) {
            return null;
        }
        String source = sourceLength == 0 ? "" : textOf(write.source());
        return "[" + severity + "] " + shard + " took[" + Durations.format(took) + "], took_millis[" + took.toMillis()
                + "], id[" + JsonText.text(Json.of(write.id())) + "], routing["
                + JsonText.text(Json.of(write.routing()))
                + "], source[" + source.substring(0, Math.min(sourceLength, source.length())) + "]";
    }

    /** This runs while an entry is applied, so no source may make it fail. */
    private String textOf(BytesRef source) {
        if (!reformat) {
            return quoted(source);
        }
        try {
            return JsonText.text(JsonText.parseExact(source.bytes, source.offset, source.length));
        } catch (LarchException _) {
            return quoted(source);
        }
    }

    private static String quoted(BytesRef source) {
        return JsonText.text(Json.of(new String(source.bytes, source.offset, source.length, StandardCharsets.UTF_8)));
    }
}
