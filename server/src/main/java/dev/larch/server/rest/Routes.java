package dev.larch.server.rest;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The route table. It is filled at start-up and only read afterwards. A literal segment wins over a placeholder. */
public final class Routes {
    private final Branch root = new Branch();
    private final List<Route> all = new ArrayList<>();

    /** Declares a built-in endpoint. */
    public Endpoint endpoint(Operation operation, Right right, Function<Request, Reply> handler) {
        return new Endpoint(this, operation, operation.action(), right, handler);
    }

    /** Declares an endpoint of a plugin; {@code action} is the name that its requests have as tasks. */
    public Endpoint endpoint(String action, Right right, Function<Request, Reply> handler) {
        return new Endpoint(this, Operation.PLUGIN, action, right, handler);
    }

    public List<Route> all() {
        return Collections.unmodifiableList(all);
    }

    Route add(String method, String path, Endpoint endpoint) {
        Route route = new Route(method, path, Uris.segments(path), endpoint);
        Branch branch = root;
        for (String segment : route.segments()) {
            branch = branch.child(segment);
        }
        Route earlier = branch.byMethod.putIfAbsent(method, route);
        if (earlier != null) {
            throw new IllegalStateException(method + " " + path + " clashes with " + earlier.path());
        }
        all.add(route);
        return route;
    }

    public @Nullable Route find(String method, List<String> segments) {
        Route route = root.find(method, segments, 0);
        boolean apiAsId = route != null
                && route.path().equals("/{index}/_doc/{id}")
                && segments.getLast().startsWith("_");
        Route typed = apiAsId ? root.find(method, List.of(segments.getFirst(), "type", segments.getLast()), 0) : null;
        // As in Elasticsearch, /index/_doc/_delete_by_query is that API for a type, and not a document with that id.
        return typed != null && !isPlaceholder(typed.segments().getLast()) ? typed : route;
    }

    /** The methods that some route takes on this path. */
    List<String> methods(List<String> segments) {
        return Stream.of("DELETE", "GET", "HEAD", "POST", "PUT")
                .filter(method -> find(method, segments) != null)
                .toList();
    }

    /** An endpoint at one method and path, such as {@code GET /{index}/_search}. */
    public record Route(String method, String path, List<String> segments, Endpoint endpoint) {
        List<String> placeholders() {
            List<String> names = new ArrayList<>();
            for (String segment : segments) {
                if (isPlaceholder(segment)) {
                    names.add(nameOf(segment));
                }
            }
            return names;
        }

        /** The values that a request's path gives to the placeholders. */
        Map<String, String> bind(List<String> given) {
            Map<String, String> values = new HashMap<>();
            for (int index = 0; index < segments.size(); index++) {
                String segment = segments.get(index);
                if (isPlaceholder(segment)) {
                    values.put(nameOf(segment), given.get(index));
                }
            }
            return values;
        }
    }

    private static boolean isPlaceholder(String segment) {
        return segment.startsWith("{");
    }

    private static String nameOf(String placeholder) {
        return placeholder.substring(1, placeholder.length() - 1);
    }

    private static final class Branch {
        private final Map<String, Branch> literals = new HashMap<>();
        private final Map<String, Route> byMethod = new HashMap<>();
        private @Nullable Branch placeholder;

        Branch child(String segment) {
            if (isPlaceholder(segment)) {
                placeholder = placeholder == null ? new Branch() : placeholder;
                return placeholder;
            }
            return literals.computeIfAbsent(segment, _ -> new Branch());
        }

        @Nullable
        Route find(String method, List<String> segments, int depth) {
            if (depth == segments.size()) {
                return byMethod.get(method);
            }
            Branch literal = literals.get(segments.get(depth));
            Route found = literal == null ? null : literal.find(method, segments, depth + 1);
            return found != null || placeholder == null ? found : placeholder.find(method, segments, depth + 1);
        }
    }
}
