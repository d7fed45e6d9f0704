package dev.larch.search.rewrite;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonEdit;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonString;
import dev.larch.common.json.JsonText;
import java.util.Base64;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * Rewrites the JSON of a request by applying {@link SearchRules} in all the {@link Places} that it has, from the outside
 * in. What is malformed or unknown is left as it is, for the parser to refuse. Thread-safe if its rules are.
 */
public final class SearchWalker {
    private static final Owner REQUEST = new Owner("", false);

    private final SearchRules rules;

    /** The query or aggregation whose places are being visited. */
    private record Owner(String type, boolean filtering) {}

    public SearchWalker(SearchRules rules) {
        this.rules = rules;
    }

    /** A search, or a body with a part of its keys, such as that of a count. */
    public JsonObject search(JsonObject body) {
        return visit(body, Places.IN_SEARCH, REQUEST);
    }

    /** A reindex or a by-query. The query of a remote source is for another server, and stays as it is. */
    public JsonObject job(JsonObject body) {
        JsonEdit job =
                JsonEdit.of(search(body)).object("source", source -> source.has("remote") ? source : search(source));
        rules.script(job, "script", REQUEST.type());
        return job.done();
    }

    /** One alias, or the actions of {@code _aliases}. */
    public JsonObject aliases(JsonObject body) {
        return visit(body, Places.IN_ALIASES, REQUEST);
    }

    /** A new index or a template. */
    public JsonObject indexDefinition(JsonObject body) {
        return visit(body, Places.IN_INDEX_DEFINITION, REQUEST);
    }

    /** The body of {@code _scripts/painless/_execute}. */
    public JsonObject scriptTrial(JsonObject body) {
        return visit(body, Places.IN_SCRIPT_TRIAL, REQUEST);
    }

    public JsonObject query(JsonObject query) {
        return query(query, false);
    }

    private JsonObject query(JsonObject given, boolean filtering) {
        JsonObject query = rules.query(given, filtering);
        for (String type : query.keys()) {
            List<Place> places = Places.IN_QUERY.getOrDefault(type, List.of());
            if (!places.isEmpty() && query.get(type) instanceof JsonObject options) {
                JsonObject visited = visit(options, places, new Owner(type, filtering));
                return rules.afterQuery(query.with(type, visited), filtering);
            }
        }
        return query;
    }

    private JsonObject aggregation(JsonObject definition) {
        JsonEdit edit = JsonEdit.of(visit(definition, Places.BESIDE_AGGREGATION, REQUEST));
        for (String type : definition.keys()) {
            List<Place> places = Places.IN_AGGREGATION.get(type);
            if (places != null) {
                edit.object(type, options -> visit(rules.aggregation(type, options), places, new Owner(type, false)));
            }
        }
        return edit.done();
    }

    private JsonObject visit(JsonObject object, List<Place> places, Owner owner) {
        JsonObject visited = object;
        for (Place place : places) {
            visited = follow(visited, place, 0, owner);
        }
        return visited;
    }

    private JsonObject follow(JsonObject object, Place place, int depth, Owner owner) {
        if (depth == place.path().size()) {
            return content(object, place.content(), owner);
        }
        String key = place.path().get(depth);
        boolean last = depth == place.path().size() - 1;
        UnaryOperator<JsonObject> onward = inner -> follow(inner, place, depth + 1, owner);
        if (last && place.content() == Place.Content.SCRIPT) {
            JsonEdit edit = JsonEdit.of(object);
            rules.script(edit, key, owner.type());
            return edit.done();
        }
        if (key.equals(Place.EVERY_KEY)) {
            return JsonEdit.values(object, onward);
        }
        Json value = object.get(key);
        if (value == null) {
            return object;
        }
        return object.with(key, last ? value(value, place.content(), onward) : JsonEdit.objects(value, onward));
    }

    /** Finds the objects in the value at the end of a path. */
    private static Json value(Json value, Place.Content content, UnaryOperator<JsonObject> change) {
        return switch (content) {
            case FILTERS ->
                value instanceof JsonObject named ? JsonEdit.values(named, change) : JsonEdit.objects(value, change);
            case ENCODED_CLAUSE -> encoded(value, change);
            case QUERY_TEMPLATE ->
                value instanceof JsonObject script
                        ? JsonEdit.of(script)
                                .change("source", source -> template(source, change))
                                .change("inline", source -> template(source, change))
                                .done()
                        : template(value, change);
            default -> JsonEdit.objects(value, change);
        };
    }

    private JsonObject content(JsonObject object, Place.Content content, Owner owner) {
        return switch (content) {
            case QUERY, QUERY_TEMPLATE -> query(object, false);
            case CLAUSE, ENCODED_CLAUSE -> query(object, owner.filtering());
            case FILTER, FILTERS -> query(object, true);
            case AGGREGATION -> aggregation(object);
            case INTERVAL_RULE -> visit(object, Places.IN_INTERVAL_RULE, owner);
            case INNER_HITS -> search(rules.innerHits(object));
            case SORT_KEY -> visit(rules.sortKey(object), Places.IN_SORT_KEY, REQUEST);
            case NESTED_SORT -> visit(object, Places.IN_NESTED_SORT, REQUEST);
            case HIGHLIGHTER -> visit(rules.highlighter(object), Places.IN_HIGHLIGHTER, REQUEST);
            case SUGGESTION -> visit(rules.suggestion(object), Places.IN_SUGGESTION, REQUEST);
            case SCRIPT -> throw new IllegalArgumentException("the place of a script must end in its key");
        };
    }

    private static Json encoded(Json value, UnaryOperator<JsonObject> change) {
        if (!(value instanceof JsonString(String base64))) {
            return value;
        }
        JsonObject query;
        try {
            query = JsonText.parseObject(Base64.getMimeDecoder().decode(base64));
        } catch (IllegalArgumentException | LarchException _) {
            return value;
        }
        JsonObject changed = change.apply(query);
        return changed.equals(query) ? value : Json.of(Base64.getEncoder().encodeToString(JsonText.bytes(changed)));
    }

    /** A template is rendered on the shards. It can be rewritten here if it is JSON even before that. */
    private static Json template(Json source, UnaryOperator<JsonObject> change) {
        try {
            if (!(source instanceof JsonString(String text))) {
                return JsonEdit.objects(source, change);
            }
            JsonObject query = JsonText.parseObject(text);
            JsonObject changed = change.apply(query);
            return changed.equals(query) ? source : Json.of(changed.toString());
        } catch (LarchException _) {
            return source;
        }
    }
}
