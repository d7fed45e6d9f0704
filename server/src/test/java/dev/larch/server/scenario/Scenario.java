package dev.larch.server.scenario;

import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.common.text.Scalars;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.schema.CoreSchema;

/** One case of a YAML file, with the steps that its file runs before and after each case. */
public record Scenario(String name, List<Json> setup, List<Json> steps, List<Json> teardown) {
    private static final int[] API_VERSION = {7, 10, 2};
    private static final Set<String> FEATURES = Set.of(
            "allowed_warnings",
            "arbitrary_key",
            "contains",
            "default_shards",
            "headers",
            "no_xpack",
            "stash_in_path",
            "stash_in_key",
            "embedded_stash_key",
            "warnings",
            "node_selector");

    /** The cases of every YAML file below a folder, but for those that say to skip this version. */
    public static List<Scenario> loadAll(Path folder) throws IOException {
        List<Scenario> scenarios = new ArrayList<>();
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.filter(path -> path.toString().endsWith(".yml"))
                    .sorted()
                    .toList()) {
                scenarios.addAll(load(folder.relativize(file).toString(), Files.readString(file)));
            }
        }
        return scenarios;
    }

    private static List<Scenario> load(String file, String yaml) {
        LoadSettings settings = LoadSettings.builder()
                .setLabel(file)
                .setSchema(new CoreSchema())
                .setAllowDuplicateKeys(true)
                .build();
        Map<String, List<Json>> sections = new LinkedHashMap<>();
        for (Object document : new Load(settings).loadAllFromString(yaml)) {
            if (Json.of(document) instanceof JsonObject object) {
                object.forEach((title, steps) -> sections.put(title, steps.isNull() ? List.of() : steps.asList()));
            }
        }
        List<Json> setup = Objects.requireNonNullElse(sections.remove("setup"), List.of());
        List<Json> teardown = Objects.requireNonNullElse(sections.remove("teardown"), List.of());
        return sections.entrySet().stream()
                .map(entry -> new Scenario((file + " :: " + entry.getKey()).strip(), setup, entry.getValue(), teardown))
                .filter(scenario -> !scenario.skipsAny(Scenario::excludesThisVersion))
                .toList();
    }

    /** A case that only holds on one node says {@code skip: {nodes: several}}. */
    public boolean needsSingleNode() {
        return skipsAny(skip -> skip.has("nodes"));
    }

    private boolean skipsAny(Predicate<JsonObject> condition) {
        return Stream.concat(setup.stream(), steps.stream())
                .map(step -> step.asObject("step").object("skip"))
                .anyMatch(condition);
    }

    private static boolean excludesThisVersion(JsonObject skip) {
        JsonFields fields = skip.fields("skip");
        if (!FEATURES.containsAll(fields.strings("features"))) {
            return true;
        }
        return Scalars.splitCommas(fields.string("version", "")).stream().anyMatch(span -> {
            String[] ends = span.split("-", -1);
            return span.equals("all")
                    || (Arrays.compare(version(ends[0], 0), API_VERSION) <= 0
                            && Arrays.compare(API_VERSION, version(ends[ends.length - 1], 99)) <= 0);
        });
    }

    private static int[] version(String text, int ifOpen) {
        return text.isBlank()
                ? new int[] {ifOpen}
                : Arrays.stream(text.strip().split("\\."))
                        .mapToInt(Integer::parseInt)
                        .toArray();
    }
}
