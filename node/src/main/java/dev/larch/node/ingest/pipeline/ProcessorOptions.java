package dev.larch.node.ingest.pipeline;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonArray;
import dev.larch.common.json.JsonBoolean;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonString;
import dev.larch.node.ingest.document.IngestDocument;
import dev.larch.script.Script;
import dev.larch.script.ScriptContext;
import dev.larch.script.ScriptSource;
import dev.larch.script.mustache.MustacheProgram;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.jspecify.annotations.Nullable;

/** Reads the options of a processor or pipeline strictly, with errors that name the property. */
public final class ProcessorOptions {
    private final JsonFields fields;
    private final PipelineBuilder builder;

    ProcessorOptions(String owner, JsonObject options, PipelineBuilder builder) {
        this.fields = options.fields(owner);
        this.builder = builder;
    }

    public static LarchException invalid(String key, String problem) {
        return ErrorCode.PARSE.error("[" + key + "] " + problem).with("property_name", key);
    }

    public static LarchException missing(String key) {
        return invalid(key, "required property is missing");
    }

    public boolean has(String key) {
        return raw(key) != null;
    }

    public @Nullable Json raw(String key) {
        return fields.get(key);
    }

    public Json required(String key) {
        Json value = raw(key);
        if (value == null) {
            throw missing(key);
        }
        return value;
    }

    public String text(String key) {
        if (required(key) instanceof JsonString text) {
            return text.value();
        }
        throw mistyped(key, "string");
    }

    public String text(String key, String fallback) {
        return has(key) ? text(key) : fallback;
    }

    public @Nullable String optionalText(String key) {
        return has(key) ? text(key) : null;
    }

    public boolean flag(String key, boolean fallback) {
        return switch (raw(key)) {
            case null -> fallback;
            case JsonBoolean flag -> flag.value();
            default -> throw mistyped(key, "boolean");
        };
    }

    public int integer(String key, int fallback) {
        return fields.integer(key, fallback);
    }

    public List<Json> list(String key) {
        if (required(key) instanceof JsonArray array) {
            return array.elements();
        }
        throw mistyped(key, "list");
    }

    public List<String> texts(String key) {
        return list(key).stream().map(element -> element.asString(key)).toList();
    }

    public boolean ignoreMissing() {
        return flag("ignore_missing", false);
    }

    public Pattern regex(String key) {
        try {
            return Pattern.compile(text(key));
        } catch (PatternSyntaxException malformed) {
            throw invalid(key, "Invalid regex pattern. " + malformed.getMessage());
        }
    }

    /** Text in which Mustache tags are filled in from the document. */
    public Function<IngestDocument, String> template(String text) {
        if (!text.contains("{{")) {
            return _ -> text;
        }
        MustacheProgram template = builder.scripts().template(ScriptSource.mustache(text));
        return document -> template.render(document.templateVariables());
    }

    /** A value whose strings and keys are templates. Each call makes a new copy of it. */
    public Function<IngestDocument, @Nullable Object> valueTemplate(Json value) {
        switch (value) {
            case JsonString text -> {
                Function<IngestDocument, String> template = template(text.value());
                return template::apply;
            }
            case JsonArray array -> {
                List<Function<IngestDocument, @Nullable Object>> elements = new ArrayList<>();
                array.elements().forEach(element -> elements.add(valueTemplate(element)));
                return document -> {
                    List<@Nullable Object> list = new ArrayList<>();
                    elements.forEach(element -> list.add(element.apply(document)));
                    return list;
                };
            }
            case JsonObject object -> {
                Map<Function<IngestDocument, String>, Function<IngestDocument, @Nullable Object>> members =
                        new LinkedHashMap<>();
                object.forEach((key, member) -> members.put(template(key), valueTemplate(member)));
                return document -> {
                    Map<String, @Nullable Object> map = new LinkedHashMap<>();
                    members.forEach((key, member) -> map.put(key.apply(document), member.apply(document)));
                    return map;
                };
            }
            default -> {
                return _ -> value.toJava();
            }
        }
    }

    /** The script that the keys {@code source}, {@code id}, {@code lang} and {@code params} describe. */
    public Supplier<Script> script() {
        return builder.script(ScriptSource.read(fields, ScriptSource.PAINLESS), ScriptContext.INGEST);
    }

    /** The one processor under a key. */
    public PipelineStep step(String key) {
        List<PipelineStep> steps = builder.steps(List.of(required(key)));
        if (steps.size() != 1) {
            throw invalid(key, "Must specify exactly one processor type");
        }
        return steps.getFirst();
    }

    void finish(String owner) {
        Set<String> unknown = fields.rest().keys();
        if (!unknown.isEmpty()) {
            throw ErrorCode.PARSE.error(
                    owner + " doesn't support one or more provided configuration parameters " + unknown);
        }
    }

    private LarchException mistyped(String key, String wanted) {
        Object value = Objects.requireNonNull(required(key).toJava());
        Class<?> type = value instanceof Map<?, ?> ? HashMap.class : value.getClass();
        return invalid(key, "property isn't a " + wanted + ", but of type [" + type.getName() + "]");
    }
}
