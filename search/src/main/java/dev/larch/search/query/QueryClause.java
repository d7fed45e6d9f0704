package dev.larch.search.query;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonArray;
import dev.larch.common.json.JsonBoolean;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonNumber;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonString;
import java.math.BigDecimal;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One query of the DSL while it is parsed: its options, and a way to parse the queries inside it. */
public final class QueryClause {
    private final String type;
    private final JsonObject body;
    private final Function<Json, QuerySpec> parser;
    private final @Nullable DocumentLookup lookup;
    private JsonObject options;
    private JsonFields fields;

    /** Without a lookup, a query that refers to a document is refused. */
    public QueryClause(
            String type, JsonObject body, Function<Json, QuerySpec> parser, @Nullable DocumentLookup lookup) {
        this.type = type;
        this.body = body;
        this.parser = parser;
        this.lookup = lookup;
        this.options = body;
        this.fields = body.fields(type);
    }

    public String type() {
        return type;
    }

    /** The options; after {@link #enterField}, those under the field's name. */
    public JsonFields fields() {
        return fields;
    }

    /** The names of the options, in the order of the request. */
    public Set<String> keys() {
        return options.keys();
    }

    /**
     * Reads the form {@code {"field": {options}}} and returns the field's name.
     *
     * @param shortKey the option that {@code {"field": value}} is short for, or null if there is no short form
     */
    public String enterField(@Nullable String shortKey) {
        Map.Entry<String, Json> entry = single(body);
        if (entry.getValue() instanceof JsonObject given) {
            options = given;
        } else if (shortKey == null) {
            throw unsupported(entry.getKey());
        } else if (entry.getValue() instanceof JsonArray) {
            throw error("query does not support array of values");
        } else {
            options = JsonObject.of(shortKey, entry.getValue());
        }
        fields = options.fields(type);
        return entry.getKey();
    }

    /** Reads the field whose name stands among the options. Call it after all options have been read. */
    public Map.Entry<String, Json> remainingField() {
        fields.raw("boost");
        fields.raw("_name");
        return single(fields.rest());
    }

    private Map.Entry<String, Json> single(JsonObject object) {
        Iterator<Map.Entry<String, Json>> members = object.members().entrySet().iterator();
        Map.Entry<String, Json> first = members.hasNext() ? members.next() : null;
        if (first == null || first.getKey().isEmpty()) {
            throw LarchException.illegalArgument("field name is null or empty");
        }
        if (members.hasNext()) {
            throw error("query doesn't support multiple fields, found [" + first.getKey() + "] and ["
                    + members.next().getKey() + "]");
        }
        return first;
    }

    public Json required(String key) {
        Json value = fields.get(key);
        if (value == null) {
            throw error("requires '" + key + "' field");
        }
        return value;
    }

    public String requiredString(String key) {
        return required(key).asString(key);
    }

    /** A string, number or boolean. */
    public Object scalar(Json value) {
        return switch (value) {
            case JsonString text -> text.value();
            case JsonNumber number -> number.value() instanceof BigDecimal exact ? exact.doubleValue() : number.value();
            case JsonBoolean bool -> bool.value();
            default -> throw error("query needs a string, number or boolean, but got [" + value.tokenName() + "]");
        };
    }

    public QuerySpec parse(Json query) {
        return parser.apply(query);
    }

    public QuerySpec query(String key) {
        return parse(required(key));
    }

    public List<QuerySpec> queries(String key) {
        return fields.list(key).stream().map(parser).toList();
    }

    public @Nullable JsonObject lookUp(
            @Nullable String index, @Nullable String documentType, String id, @Nullable String routing) {
        if (lookup == null) {
            throw error("query cannot fetch the document [" + id + "] here; give its values in the query");
        }
        return lookup.source(index, documentType, id, routing);
    }

    /** Reads {@code boost} and {@code _name}, and refuses any option that is left. */
    public QuerySpec finish(QuerySpec query) {
        float boost = fields.floatValue("boost", 1);
        String name = fields.string("_name");
        fields.finish(this::unsupported);
        if (!(boost >= 0) || Float.isInfinite(boost)) {
            throw LarchException.illegalArgument(
                    "negative [boost] are not allowed in [" + type + "], use a value between 0 and 1 to deboost");
        }
        return boost == 1 && name == null ? query : new DecoratedSpec(query, boost, name);
    }

    public LarchException unsupported(String key) {
        return error("query does not support [" + key + "]");
    }

    public LarchException error(String problem) {
        return LarchException.parsing("[" + type + "] " + problem);
    }
}
