package dev.larch.index.migration;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.common.settings.Settings;
import dev.larch.index.mapping.IndexSchema;
import dev.larch.index.mapping.Mapping;
import dev.larch.index.mapping.TypeMapping;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.lucene.util.BytesRef;

/**
 * A change of mapping that needs the documents indexed again. Fields are removed first, then renamed, and then defined
 * under their new names.
 *
 * @param properties definitions that replace those of the same fields
 * @param rename new dotted paths by old ones
 * @param analysis settings under {@code index.analysis}, which are laid over the index's own
 */
public record MigrationPlan(JsonObject properties, Map<String, String> rename, List<String> remove, Settings analysis) {
    private static final String ANALYSIS_PREFIX = "index.analysis.";

    public static MigrationPlan parse(JsonObject json) {
        JsonFields fields = json.fields("migrate");
        Map<String, String> rename = new LinkedHashMap<>();
        fields.objectOrEmpty("rename").forEach((from, to) -> rename.put(from, to.asString("rename")));
        MigrationPlan plan = new MigrationPlan(
                fields.objectOrEmpty("properties"),
                rename,
                fields.strings("remove"),
                Settings.from(fields.objectOrEmpty("settings")).prefixed("index."));
        fields.finish();
        plan.validate();
        return plan;
    }

    private void validate() {
        analysis.values().forEach((key, value) -> {
            if (!key.startsWith(ANALYSIS_PREFIX) || value.isNull()) {
                throw LarchException.illegalArgument("a migration can only add or change analysis settings, but [" + key
                        + "] is " + (value.isNull() ? "null" : "not one"));
            }
        });
        List<String> renamed = Stream.concat(rename.keySet().stream(), rename.values().stream())
                .toList();
        for (String path : Stream.concat(renamed.stream(), remove.stream()).toList()) {
            if (path.isBlank() || path.startsWith(".") || path.endsWith(".") || path.contains("..")) {
                throw LarchException.illegalArgument("[" + path + "] is not the path of a field");
            }
        }
        Set<String> seen = new HashSet<>();
        for (String path : renamed) {
            if (!seen.add(path)) {
                throw LarchException.illegalArgument("[" + path + "] takes part in more than one rename");
            }
        }
    }

    /** The form that {@link #parse} reads. */
    public JsonObject toJson() {
        return JsonObject.builder()
                .put("properties", properties)
                .put("rename", rename)
                .put("remove", remove)
                .put("settings", analysis.toFlatJson())
                .build();
    }

    /** The schema after the migration. It fails with a 400 if the plan does not fit the index or breaks a rule. */
    public IndexSchema applyTo(IndexSchema before) {
        Mapping mapping = before.mapping();
        for (String type : mapping.typeNames()) {
            TypeMapping definition = Objects.requireNonNull(mapping.type(type));
            if (!definition.sourceEnabled()
                    || !definition.sourceIncludes().isEmpty()
                    || !definition.sourceExcludes().isEmpty()) {
                throw LarchException.illegalArgument("index [" + before.name()
                        + "] does not keep the whole [_source] of its documents, so they cannot be indexed again");
            }
        }
        JsonObject mappings = new MappingRewrite(this).apply(mapping.toJson());
        IndexSchema after =
                before.updated(applyTo(before.settings()), JsonObject.EMPTY).withInitialMappings(mappings);
        if (!Objects.equals(before.indexSort(), after.indexSort())) {
            throw LarchException.illegalArgument("a migration cannot change a field that the index is sorted by");
        }
        return after;
    }

    public Settings applyTo(Settings before) {
        return before.updatedWith(analysis);
    }

    /** A document's source after the migration; the same bytes if no field of it is renamed or removed. */
    public BytesRef rewrite(BytesRef source) {
        if (rename.isEmpty() && remove.isEmpty()) {
            return source;
        }
        JsonObject before =
                JsonText.parseExact(source.bytes, source.offset, source.length).asObject("_source");
        JsonObject after = before;
        for (String path : remove) {
            after = SourceRewrite.remove(after, path, new ArrayList<>());
        }
        for (Map.Entry<String, String> paths : rename.entrySet()) {
            after = SourceRewrite.rename(after, paths.getKey(), paths.getValue());
        }
        return after.equals(before) ? source : new BytesRef(JsonText.bytes(after));
    }
}
