package dev.larch.index.mapping;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.common.settings.Settings;
import dev.larch.index.mapping.field.AliasFieldType;
import dev.larch.index.mapping.field.AllFieldType;
import dev.larch.index.mapping.field.CompletionFieldType;
import dev.larch.index.mapping.field.FieldType;
import dev.larch.index.mapping.field.GeoPointFieldType;
import dev.larch.index.mapping.field.JoinFieldType;
import dev.larch.index.mapping.field.MetaFields;
import dev.larch.index.mapping.option.OptionValues;
import java.util.Collection;
import java.util.List;

/** The rules that span a whole mapping: its limits, and the fields that refer to other fields. */
final class MappingChecks {
    /** Each level of objects takes two in JSON. */
    static final int MAX_DEPTH = 100;

    /** A stored mapping lies within further JSON, and the whole must stay within what can be read back. */
    private static final int MAX_JSON_DEPTH = JsonText.MAX_DEPTH - 30;

    private MappingChecks() {}

    static void check(Mapping mapping) {
        checkLimits(mapping, mapping.index().settings());
        mapping.aliases().forEach(alias -> checkAlias(mapping, alias));
        for (FieldType field : mapping.fields()) {
            field.definition().copyTo().forEach(target -> checkCopy(mapping, field.name(), target));
        }
        if (depthOf(mapping.toJson()) > MAX_JSON_DEPTH) {
            throw LarchException.illegalArgument("a mapping may be nested " + MAX_JSON_DEPTH + " levels deep at most");
        }
        checkAll(mapping);
        checkJoin(mapping);
        checkContexts(mapping);
        if (mapping.hasNested() && mapping.index().settings().has("index.sort.field")) {
            throw LarchException.illegalArgument("cannot have nested fields when index sort is activated");
        }
    }

    private static void checkLimits(Mapping mapping, Settings settings) {
        long total = MappingSettings.TOTAL_FIELDS_LIMIT.get(settings);
        if (mapping.declaredFieldCount() > total) {
            throw tooManyFields(total);
        }
        long nested = MappingSettings.NESTED_FIELDS_LIMIT.get(settings);
        if (mapping.nestedObjects().size() > nested) {
            throw LarchException.illegalArgument("Limit of nested fields [" + nested + "] has been exceeded");
        }
        long depth = Math.min(MappingSettings.DEPTH_LIMIT.get(settings), MAX_DEPTH);
        for (ObjectMapping object : mapping.objects()) {
            checkDepth(object.path(), depth);
        }
        long length = MappingSettings.FIELD_NAME_LENGTH_LIMIT.get(settings);
        for (String path : mapping.declaredNames()) {
            String name = MappingPrinter.simpleName(path);
            if (name.length() > length) {
                throw LarchException.illegalArgument(
                        "Field name [" + name + "] is longer than the limit of [" + length + "] characters");
            }
        }
    }

    static void checkDepth(String objectPath, long limit) {
        if (objectPath.chars().filter(symbol -> symbol == '.').count() + 2 > limit) {
            throw LarchException.illegalArgument("Limit of mapping depth [" + limit
                    + "] has been exceeded due to object field [" + objectPath + "]");
        }
    }

    static LarchException tooManyFields(long limit) {
        return LarchException.illegalArgument("Limit of total fields [" + limit + "] has been exceeded");
    }

    private static void checkAlias(Mapping mapping, AliasFieldType alias) {
        String path = alias.path();
        String problem = null;
        if (path.equals(alias.name())) {
            problem = "an alias cannot refer to itself.";
        } else if (mapping.aliases().stream().anyMatch(other -> other.name().equals(path))) {
            problem = "an alias cannot refer to another alias.";
        } else if (mapping.field(path) == null) {
            problem = "an alias must refer to an existing field in the mappings.";
        } else if (!scopeOf(mapping, path).equals(scopeOf(mapping, alias.name()))) {
            problem = "an alias must have the same nested scope as its target.";
        }
        if (problem != null) {
            throw ErrorCode.MAPPER_PARSING.error(
                    "Invalid [path] value [" + path + "] for field alias [" + alias.name() + "]: " + problem);
        }
    }

    private static void checkCopy(Mapping mapping, String source, String target) {
        if (mapping.object(target) != null) {
            throw LarchException.illegalArgument(
                    "Cannot copy to field [" + target + "] since it is mapped as an object");
        }
        if (mapping.field(target) != null
                && mapping.field(Mapping.parentPath(target)) != null
                && mapping.isSingleType()) {
            throw LarchException.illegalArgument(
                    "[copy_to] may not be used to copy to a multi-field: [" + target + "]");
        }
        String from = scopeOf(mapping, source);
        String to = scopeOf(mapping, target);
        if (!to.isEmpty() && !(from + ".").startsWith(to + ".")) {
            throw LarchException.illegalArgument(
                    "Illegal combination of [copy_to] and [nested] mappings: [copy_to] may only "
                            + "copy data to the current nested document or any of its parents, however one [copy_to] directive is "
                            + "trying to copy data from nested object [" + (from.isEmpty() ? "null" : from) + "] to ["
                            + to + "]");
        }
    }

    private static String scopeOf(Mapping mapping, String field) {
        ObjectMapping nested = mapping.nestedParent(field);
        return nested == null ? "" : nested.path();
    }

    private static void checkJoin(Mapping mapping) {
        List<String> joins = mapping.fields().stream()
                .filter(JoinFieldType.class::isInstance)
                .map(FieldType::name)
                .sorted()
                .toList();
        if (joins.size() > 1) {
            throw ErrorCode.MAPPER_PARSING.error("Only one [join] field can be defined per index, got " + joins);
        }
        for (String join : joins) {
            if (join.contains(".")) {
                throw LarchException.illegalArgument(
                        "join field [" + join + "] cannot be added inside an object or in a multi-field");
            }
            if (!mapping.index()
                    .settings()
                    .get("index.routing_partition_size", "1")
                    .equals("1")) {
                throw LarchException.illegalArgument("cannot create join field [" + join
                        + "] for the partitioned index [" + mapping.index().indexName() + "]");
            }
        }
    }

    private static void checkContexts(Mapping mapping) {
        for (FieldType field : mapping.fields()) {
            List<String> paths = field instanceof CompletionFieldType completion
                    ? completion.contexts().geoPaths()
                    : List.of();
            for (String path : paths) {
                if (!(mapping.field(path) instanceof GeoPointFieldType)) {
                    throw ErrorCode.PARSE.error("field [" + path + "] referenced in a geo context of [" + field.name()
                            + "] must be mapped to geo_point");
                }
            }
        }
    }

    private static int depthOf(Json json) {
        if (json.isScalar() || json.isNull()) {
            return 0;
        }
        Collection<Json> children =
                json instanceof JsonObject object ? object.members().values() : json.asList();
        return 1 + children.stream().mapToInt(MappingChecks::depthOf).max().orElse(0);
    }

    /** The types that have {@code _all} share one Lucene field. */
    private static void checkAll(Mapping mapping) {
        FieldType shared = mapping.field(MetaFields.ALL);
        for (TypeMapping type : mapping.types().values()) {
            OptionValues own = type.section(MetaSection.ALL);
            if (shared instanceof AllFieldType
                    && own != null
                    && type.allEnabled()
                    && mapping.typeNames().contains(type.name())) {
                MappingMerger.refuseConflicts(MetaFields.ALL, shared.options().conflictsWith(own));
            }
        }
    }
}
