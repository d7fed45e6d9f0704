package dev.larch.node.scripts;

import dev.larch.common.error.LarchException;
import dev.larch.common.settings.Setting;
import dev.larch.common.settings.Settings;
import dev.larch.script.ScriptLimits;
import java.time.Duration;
import java.util.List;

/** The settings of scripts. */
final class ScriptSettings {
    static final Setting<Integer> MAX_SIZE = Setting.integer("script.max_size_in_bytes", 65_535, 0)
            .dynamic()
            .describe("The length of the longest script or template.");
    static final Setting<Integer> CACHE_SIZE =
            Setting.integer("script.cache.max_size", 1_000, 0).describe("How many compiled scripts a node keeps.");
    static final Setting<List<String>> ALLOWED_TYPES = Setting.list("script.allowed_types", "inline", "stored")
            .describe("The kinds of script that may run: inline, stored or none.");
    static final Setting<List<String>> ALLOWED_CONTEXTS = Setting.list("script.allowed_contexts")
            .describe("The contexts in which scripts may run, or none. Empty means all.");
    private static final Setting<String> REGEX = Setting.of(
                    "script.painless.regex.enabled", "limited", ScriptSettings::regexMode)
            .describe("Whether Painless has regexes: true, false, or limited by the limit factor.");
    private static final Setting<Integer> REGEX_FACTOR = Setting.integer("script.painless.regex.limit-factor", 6, 1)
            .describe("The characters that a regex may read for each one of its input, once it has read 100,000.");
    private static final Setting<Long> MAX_ALLOCATION = Setting.bytes("script.painless.max_allocation", "10%")
            .describe("The memory that one run of a script or template may allocate.");
    private static final Setting<Duration> MAX_TIME = Setting.duration("script.painless.max_execution_time", "30s")
            .describe("How long one run of a script may take.");
    private static final String NO_RATE =
            "Accepted and without effect: compiling is cheap, so its rate is not limited.";

    static final List<Setting<?>> ALL = List.of(
            MAX_SIZE,
            CACHE_SIZE,
            ALLOWED_TYPES,
            ALLOWED_CONTEXTS,
            REGEX,
            REGEX_FACTOR,
            MAX_ALLOCATION,
            MAX_TIME,
            Setting.text("script.max_compilations_rate", "use-context")
                    .dynamic()
                    .describe(NO_RATE),
            Setting.text("script.context.*.max_compilations_rate", "unlimited")
                    .dynamic()
                    .describe(NO_RATE));

    private ScriptSettings() {}

    static ScriptLimits limits(Settings settings) {
        String regex = REGEX.get(settings);
        return new ScriptLimits(
                MAX_ALLOCATION.get(settings),
                MAX_TIME.get(settings),
                !regex.equals("false"),
                regex.equals("true") ? 0 : REGEX_FACTOR.get(settings));
    }

    private static String regexMode(String text, String key) {
        if (!List.of("true", "false", "limited").contains(text)) {
            throw LarchException.illegalArgument(
                    "[" + key + "] must be one of [true, false, limited] but was [" + text + "]");
        }
        return text;
    }
}
