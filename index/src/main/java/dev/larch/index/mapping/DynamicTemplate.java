package dev.larch.index.mapping;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonArray;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonString;
import dev.larch.common.text.Wildcards;
import dev.larch.script.MeteredText;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A rule that gives new fields their mapping, by their name, their path or the kind of their first value. */
final class DynamicTemplate {
    private static final List<String> KINDS =
            List.of("object", "string", "long", "double", "boolean", "date", "binary");
    private static final int MAX_REGEX_STEPS = 1_000_000;

    private final String name;
    private final JsonObject definition;
    private final JsonObject mapping;
    private final @Nullable String kind;
    private final Predicate<String> nameTest;
    private final Predicate<String> pathTest;

    private DynamicTemplate(String name, JsonObject given) {
        JsonFields json = given.fields(name);
        String style = json.string("match_pattern", "simple");
        if (!style.equals("simple") && !style.equals("regex")) {
            throw LarchException.illegalArgument("No matching pattern matched on [" + style + "]");
        }
        this.name = name;
        this.nameTest = test(json.string("match"), json.string("unmatch"), style.equals("regex"));
        this.pathTest = test(json.string("path_match"), json.string("path_unmatch"), style.equals("regex"));
        this.kind = json.string("match_mapping_type");
        JsonObject body = json.object("mapping");
        json.finish(key -> LarchException.illegalArgument("Illegal dynamic template parameter: [" + key + "]"));
        if (!json.has("match") && !json.has("path_match") && kind == null) {
            throw ErrorCode.MAPPER_PARSING.error(
                    "template must have match, path_match or match_mapping_type set " + given);
        }
        if (body == null) {
            throw ErrorCode.MAPPER_PARSING.error("template must have mapping set");
        }
        if (kind != null
                && !kind.equals("*")
                && !KINDS.contains(kind)
                && !kind.equals("integer")
                && !kind.equals("float")) {
            throw LarchException.illegalArgument(
                    "No field type matched on [" + kind + "], possible values are " + KINDS);
        }
        this.mapping = body;
        this.definition = style.equals("simple") ? given.without("match_pattern") : given;
    }

    static List<DynamicTemplate> readAll(Json json) {
        if (!(json instanceof JsonArray array)) {
            throw ErrorCode.MAPPER_PARSING.error(
                    "Dynamic template syntax error. An array of named objects is expected.");
        }
        List<DynamicTemplate> templates = new ArrayList<>();
        for (Json element : array.elements()) {
            if (!(element instanceof JsonObject named) || named.size() != 1) {
                throw ErrorCode.MAPPER_PARSING.error("A dynamic template must be defined with a name");
            }
            named.forEach((name, body) -> templates.add(new DynamicTemplate(name, body.asObject(name))));
        }
        return templates;
    }

    private static Predicate<String> test(@Nullable String match, @Nullable String unmatch, boolean regex) {
        Predicate<String> wanted = match == null ? _ -> true : matcher(match, regex);
        return unmatch == null ? wanted : wanted.and(matcher(unmatch, regex).negate());
    }

    private static Predicate<String> matcher(String pattern, boolean regex) {
        if (!regex) {
            return text -> Wildcards.matches(pattern, text);
        }
        Pattern compiled = Pattern.compile(pattern);
        return text -> compiled.matcher(new MeteredText(
                        text,
                        MAX_REGEX_STEPS,
                        () -> LarchException.illegalArgument("the pattern [" + pattern
                                + "] of a dynamic template takes too long on [" + text + "]")))
                .matches();
    }

    String name() {
        return name;
    }

    /** {@code valueKind} is one of the values of {@code match_mapping_type}. */
    boolean matches(String path, String fieldName, String valueKind) {
        if (kind != null && !kind.equals("*") && !kind.equals(valueKind)) {
            return false;
        }
        // A template that names no kind, and makes text or keywords, is not meant for objects.
        if (valueKind.equals("object")
                && kind == null
                && mapping.get("type") instanceof JsonString(String type)
                && type.equals("string")) {
            return false;
        }
        return nameTest.test(fieldName) && pathTest.test(path);
    }

    /** The mapping with its placeholders filled in; {@code detectedType} also stands in for a missing type. */
    JsonObject mappingFor(String fieldName, String detectedType) {
        JsonObject filled = fill(mapping, fieldName, detectedType).asObject("mapping");
        return filled.has("type") ? filled : filled.with("type", detectedType);
    }

    private static Json fill(Json json, String fieldName, String type) {
        return switch (json) {
            case JsonString(String text) -> new JsonString(fill(text, fieldName, type));
            case JsonArray array ->
                new JsonArray(array.elements().stream()
                        .map(element -> fill(element, fieldName, type))
                        .toList());
            case JsonObject object -> {
                JsonObject.Builder filled = JsonObject.builder();
                object.forEach((key, value) -> filled.put(fill(key, fieldName, type), fill(value, fieldName, type)));
                yield filled.build();
            }
            default -> json;
        };
    }

    private static String fill(String text, String fieldName, String type) {
        return text.replace("{dynamic_type}", type)
                .replace("{dynamicType}", type)
                .replace("{name}", fieldName);
    }

    JsonObject toJson() {
        return JsonObject.of(name, definition);
    }
}
