package dev.larch.node.ingest.document;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonText;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A document on its way through pipelines: its source with the metadata fields beside it, and what stands under
 * {@code _ingest}. A path has dots between keys and list indices. For one thread.
 */
public final class IngestDocument {
    private static final String INGEST_PREFIX = "_ingest.";
    private static final String SOURCE_PREFIX = "_source.";

    private final Map<String, @Nullable Object> fields;
    private final Map<String, @Nullable Object> ingest = new LinkedHashMap<>();
    private final Instant arrival;
    private boolean dropped;

    /** Takes over the map. */
    public IngestDocument(Map<String, @Nullable Object> fields, Instant now) {
        this.fields = fields;
        this.arrival = now;
        ingest.put("timestamp", now.atZone(ZoneOffset.UTC));
    }

    public Map<String, @Nullable Object> fields() {
        return fields;
    }

    public Map<String, @Nullable Object> ingest() {
        return ingest;
    }

    /** When it entered the pipeline. Unlike {@code _ingest.timestamp}, no processor can change it. */
    public Instant arrival() {
        return arrival;
    }

    public void drop() {
        dropped = true;
    }

    public boolean isDropped() {
        return dropped;
    }

    public boolean has(String path) {
        Object current = rootOf(path);
        for (String step : steps(path)) {
            if (current instanceof Map<?, ?> map && map.containsKey(step)) {
                current = map.get(step);
            } else if (current instanceof List<?> list && isIndexOf(list, step)) {
                current = list.get(Integer.parseInt(step));
            } else {
                return false;
            }
        }
        return true;
    }

    /** Fails, naming the step, if the path leads nowhere. */
    public @Nullable Object get(String path) {
        Object current = rootOf(path);
        for (String step : steps(path)) {
            current = child(current, step, path);
        }
        return current;
    }

    /** The value, or null if it is absent or null and that may be ignored. */
    public <T> @Nullable T read(String path, Class<T> type, boolean ignoreMissing) {
        Object value = ignoreMissing && !has(path) ? null : get(path);
        if (value == null && !ignoreMissing) {
            throw LarchException.illegalArgument("field [" + path + "] is null, cannot process it.");
        }
        if (value != null && !type.isInstance(value)) {
            throw LarchException.illegalArgument("field [" + path + "] of type ["
                    + value.getClass().getName() + "] cannot be cast to [" + type.getName() + "]");
        }
        return type.cast(value);
    }

    public <T> T require(String path, Class<T> type) {
        return Objects.requireNonNull(read(path, type, false));
    }

    /** Sets a value, making the objects above it where they are missing. */
    public void set(String path, @Nullable Object value) {
        List<String> steps = steps(path);
        Object parent = rootOf(path);
        for (String step : steps.subList(0, steps.size() - 1)) {
            if (parent instanceof Map<?, ?> map && !map.containsKey(step)) {
                writable(map).put(step, new LinkedHashMap<>());
            }
            parent = child(parent, step, path);
        }
        String last = steps.getLast();
        switch (parent) {
            case Map<?, ?> map -> writable(map).put(last, value);
            case List<?> list -> writable(list).set(index(list, last, path), value);
            case null ->
                throw LarchException.illegalArgument(
                        "cannot set [" + last + "] with null parent as part of path [" + path + "]");
            default ->
                throw LarchException.illegalArgument("cannot set [" + last + "] with parent object of type ["
                        + parent.getClass().getName() + "] as part of path [" + path + "]");
        }
    }

    /** Adds a value, or each of a list of values, to a field, which becomes a list. */
    public void append(String path, @Nullable Object value, boolean allowDuplicates) {
        List<@Nullable Object> values = new ArrayList<>();
        boolean present = has(path);
        if (present) {
            values.addAll(asList(get(path)));
        }
        int before = values.size();
        for (Object added : asList(value)) {
            if (allowDuplicates || !values.contains(added)) {
                values.add(added);
            }
        }
        if (allowDuplicates || !present || values.size() > before) {
            set(path, values);
        }
    }

    public void remove(String path) {
        List<String> steps = steps(path);
        Object parent = rootOf(path);
        for (String step : steps.subList(0, steps.size() - 1)) {
            parent = child(parent, step, path);
        }
        if (!(parent instanceof List<?> || parent instanceof Map<?, ?>)) {
            throw LarchException.illegalArgument("cannot remove [" + steps.getLast() + "] from "
                    + (parent == null
                            ? "null"
                            : "object of type [" + parent.getClass().getName() + "]") + " as part of path [" + path
                    + "]");
        }
        child(parent, steps.getLast(), path);
        if (parent instanceof List<?> list) {
            list.remove(Integer.parseInt(steps.getLast()));
        } else if (parent instanceof Map<?, ?> map) {
            map.remove(steps.getLast());
        }
    }

    /** The variables of a template: the fields, also under {@code _source}, and {@code _ingest}. */
    public Map<String, @Nullable Object> templateVariables() {
        Map<String, @Nullable Object> variables = new HashMap<>(fields);
        variables.put("_source", fields);
        variables.put("_ingest", ingest);
        return variables;
    }

    @SuppressWarnings("unchecked") // A document's maps have string keys and hold anything.
    public static Map<String, @Nullable Object> writable(Map<?, ?> map) {
        return (Map<String, @Nullable Object>) map;
    }

    @SuppressWarnings("unchecked") // A document's lists hold anything.
    private static List<@Nullable Object> writable(List<?> list) {
        return (List<@Nullable Object>) list;
    }

    private static List<@Nullable Object> asList(@Nullable Object value) {
        return value instanceof List<?> list ? writable(list) : Collections.<@Nullable Object>singletonList(value);
    }

    private Object rootOf(String path) {
        return path.startsWith(INGEST_PREFIX) ? ingest : fields;
    }

    private static List<String> steps(String path) {
        if (path.isEmpty()) {
            throw LarchException.illegalArgument("path cannot be null nor empty");
        }
        if (path.indexOf('.') < 0) {
            return List.of(path);
        }
        boolean prefixed = path.startsWith(INGEST_PREFIX) || path.startsWith(SOURCE_PREFIX);
        List<String> steps = List.of((prefixed ? path.substring(path.indexOf('.') + 1) : path).split("\\."));
        if (steps.isEmpty() || steps.equals(List.of("")) || steps.size() > JsonText.MAX_DEPTH) {
            throw LarchException.illegalArgument("path [" + path + "] is not valid");
        }
        return steps;
    }

    private static @Nullable Object child(@Nullable Object parent, String step, String path) {
        return switch (parent) {
            case Map<?, ?> map when map.containsKey(step) -> map.get(step);
            case Map<?, ?> _ ->
                throw LarchException.illegalArgument("field [" + step + "] not present as part of path [" + path + "]");
            case List<?> list -> list.get(index(list, step, path));
            case null ->
                throw LarchException.illegalArgument(
                        "cannot resolve [" + step + "] from null as part of path [" + path + "]");
            default ->
                throw LarchException.illegalArgument("cannot resolve [" + step + "] from object of type ["
                        + parent.getClass().getName() + "] as part of path [" + path + "]");
        };
    }

    private static int index(List<?> list, String step, String path) {
        if (isIndexOf(list, step)) {
            return Integer.parseInt(step);
        }
        throw LarchException.illegalArgument(
                isNumber(step)
                        ? "[" + step + "] is out of bounds for array with length [" + list.size()
                                + "] as part of path [" + path + "]"
                        : "[" + step + "] is not an integer, cannot be used as an index as part of path [" + path
                                + "]");
    }

    private static boolean isIndexOf(List<?> list, String step) {
        return isNumber(step) && Integer.parseInt(step) < list.size();
    }

    private static boolean isNumber(String step) {
        return !step.isEmpty() && step.length() < 10 && step.chars().allMatch(Character::isDigit);
    }
}
