package dev.larch.node.indices;

import dev.larch.cluster.state.ClusterState;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.settings.Setting;
import dev.larch.common.settings.Settings;
import dev.larch.common.text.Scalars;
import dev.larch.common.text.Wildcards;
import java.util.List;

/** Whether a write to a missing index creates it. */
final class AutoCreation {
    static final Setting<List<String>> SETTING = Setting.of("action.auto_create_index", "true", AutoCreation::parse)
            .dynamic()
            .describe("Whether a write creates a missing index: true, false, or patterns such as +logs-*,-*.");

    private AutoCreation() {}

    private static List<String> parse(String text, String key) {
        List<String> patterns = Scalars.splitCommas(text);
        if (patterns.isEmpty() || patterns.contains("+") || patterns.contains("-")) {
            throw LarchException.illegalArgument("Can't parse [" + text + "] for setting [" + key
                    + "] must be either [true, false, or a comma separated list of index patterns]");
        }
        return patterns;
    }

    /** The first pattern that matches the name decides. */
    static void check(String name, Settings settings) {
        List<String> patterns = SETTING.get(settings);
        if (patterns.equals(List.of("true"))) {
            return;
        }
        if (patterns.equals(List.of("false"))) {
            throw refused(name, "is [false]");
        }
        for (String pattern : patterns) {
            boolean forbids = pattern.startsWith("-");
            if (Wildcards.matches(forbids || pattern.startsWith("+") ? pattern.substring(1) : pattern, name)) {
                if (forbids) {
                    throw refused(name, "contains [" + pattern + "] which forbids automatic creation of the index");
                }
                return;
            }
        }
        throw refused(name, "([" + String.join(",", patterns) + "]) doesn't match");
    }

    private static LarchException refused(String name, String why) {
        return ErrorCode.INDEX_NOT_FOUND
                .error("no such index [" + name + "] and [" + SETTING.key() + "] " + why)
                .withIndex(name, ClusterState.UNKNOWN_UUID);
    }
}
