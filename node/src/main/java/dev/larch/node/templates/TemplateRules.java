package dev.larch.node.templates;

import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.settings.Settings;
import dev.larch.node.names.IndexNames;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** What templates must satisfy among themselves. */
final class TemplateRules {
    private TemplateRules() {}

    static void checkName(String name, List<String> patterns) {
        List<String> problems = new ArrayList<>();
        for (String forbidden : List.of(" ", ",", "#", "*")) {
            if (name.contains(forbidden)) {
                problems.add("name must not contain " + (forbidden.equals(" ") ? "a space" : "a '" + forbidden + "'"));
            }
        }
        if (name.startsWith("_")) {
            problems.add("name must not start with '_'");
        }
        if (!name.toLowerCase(Locale.ROOT).equals(name)) {
            problems.add("name must be lower cased");
        }
        for (String pattern : patterns) {
            String problem = pattern.startsWith("_")
                    ? "must not start with '_'"
                    : IndexNames.characterProblem(pattern.replace('*', 'x'));
            if (problem != null) {
                problems.add("index_pattern [" + pattern + "] " + problem);
            }
        }
        if (!problems.isEmpty()) {
            throw invalid(
                    name,
                    LarchException.validation(problems.toArray(String[]::new)).reason());
        }
    }

    static void checkComposable(ClusterState state, String name, ComposableTemplate template) {
        List<String> missing = template.composedOf().stream()
                .filter(component -> !ComponentTemplate.SECTION.has(state, component))
                .toList();
        if (!missing.isEmpty()) {
            throw invalid(
                    name,
                    "index template [" + name + "] specifies component templates " + missing + " that do not exist");
        }
        Map<String, ComposableTemplate> others = ComposableTemplate.SECTION.in(state);
        Map<String, List<String>> rivals =
                TemplateMatching.overlapping(state, TemplateKind.COMPOSABLE, template.patterns());
        rivals.keySet()
                .removeIf(other -> other.equals(name)
                        || Objects.requireNonNull(others.get(other)).rank() != template.rank());
        String subject = "index template [" + name + "] has index patterns " + template.patterns()
                + " matching patterns from existing ";
        if (!rivals.isEmpty()) {
            throw LarchException.illegalArgument(
                    subject + "templates " + describe(rivals) + " that have the same priority [" + template.rank()
                            + "], multiple index templates may not match during index creation, please use a different priority");
        }
        Map<String, List<String>> legacy =
                TemplateMatching.overlapping(state, TemplateKind.LEGACY, template.patterns());
        if (!legacy.isEmpty()) {
            RequestScope.warn(subject + "older templates " + describe(legacy) + "; this template [" + name
                    + "] will take precedence during new index creation");
        }
    }

    /** A template for every name skips hidden indices, so it cannot be what makes them hidden. */
    static void checkGlobal(String name, List<String> patterns, Settings settings) {
        if (patterns.contains("*") && IndexMetadata.HIDDEN.isSet(settings)) {
            throw invalid(name, "global templates may not specify the setting " + IndexMetadata.HIDDEN.key());
        }
    }

    static void warnOfShadowedLegacy(ClusterState state, String name, LegacyTemplate template) {
        checkGlobal(name, template.patterns(), template.definition().settings());
        Map<String, List<String>> composable =
                TemplateMatching.overlapping(state, TemplateKind.COMPOSABLE, template.patterns());
        if (!composable.isEmpty()) {
            RequestScope.warn("legacy template [" + name + "] has index patterns " + template.patterns()
                    + " matching patterns from existing composable templates " + describe(composable)
                    + "; this template [" + name
                    + "] may be ignored in favor of a composable template at index creation time");
        }
    }

    static void checkUnused(ClusterState state, List<String> components) {
        Map<String, ComposableTemplate> users = new TreeMap<>(ComposableTemplate.SECTION.in(state));
        users.values().removeIf(template -> Collections.disjoint(template.composedOf(), components));
        if (!users.isEmpty()) {
            throw LarchException.illegalArgument("component templates " + components
                    + " cannot be removed as they are still in use by index templates " + users.keySet());
        }
    }

    private static String describe(Map<String, List<String>> templates) {
        String patterns = templates.entrySet().stream()
                .map(entry -> entry.getKey() + " => " + entry.getValue())
                .collect(Collectors.joining(","));
        return "[" + String.join(",", templates.keySet()) + "] with patterns (" + patterns + ")";
    }

    private static LarchException invalid(String name, String cause) {
        return ErrorCode.INVALID_INDEX_TEMPLATE.error("index_template [" + name + "] invalid, cause [" + cause + "]");
    }
}
