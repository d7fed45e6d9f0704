package dev.larch.server.rest;

import dev.larch.common.json.Json;
import dev.larch.common.json.JsonArray;
import dev.larch.common.json.JsonObject;
import dev.larch.common.text.Scalars;
import dev.larch.common.text.Wildcards;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The {@code filter_path} parameter: dotted paths to keep, or with a leading minus to drop. {@code *} matches within a
 * name and {@code **} any number of levels. Arrays do not count as a level.
 */
record FilterPath(Set<List<String>> includes, Set<List<String>> excludes) {
    private static final String ANY_DEPTH = "**";

    static FilterPath parse(String text) {
        Set<List<String>> includes = new HashSet<>();
        Set<List<String>> excludes = new HashSet<>();
        for (String path : Scalars.splitCommas(text)) {
            boolean excluded = path.startsWith("-");
            List<String> names = Arrays.stream(path.substring(excluded ? 1 : 0).split("(?<!\\\\)\\."))
                    .map(name -> name.replace("\\.", "."))
                    .toList();
            (excluded ? excludes : includes).add(names);
        }
        return new FilterPath(includes, excludes);
    }

    Json apply(Json reply) {
        Json kept = excludes.isEmpty() ? reply : filter(reply, excludes, false);
        kept = kept == null || includes.isEmpty() ? kept : filter(kept, includes, true);
        return kept != null ? kept : reply instanceof JsonArray ? JsonArray.EMPTY : JsonObject.EMPTY;
    }

    /** Returns null where nothing is left. */
    private static @Nullable Json filter(Json value, Set<List<String>> paths, boolean keepMatches) {
        if (paths.contains(List.<String>of())) {
            return keepMatches ? value : null;
        }
        if (paths.isEmpty()) {
            return keepMatches ? null : value;
        }
        switch (value) {
            case JsonObject object
            when !object.isEmpty() -> {
                JsonObject.Builder members = JsonObject.builder();
                object.forEach(
                        (name, member) -> members.putIfPresent(name, filter(member, below(name, paths), keepMatches)));
                JsonObject kept = members.build();
                return kept.isEmpty() ? null : kept;
            }
            case JsonArray array
            when !array.elements().isEmpty() -> {
                List<Json> kept = new ArrayList<>();
                for (Json element : array.elements()) {
                    Optional.ofNullable(filter(element, paths, keepMatches)).ifPresent(kept::add);
                }
                return kept.isEmpty() ? null : new JsonArray(kept);
            }
            default -> {
                return keepMatches ? null : value;
            }
        }
    }

    /** What remains of each path after stepping into a member. */
    private static Set<List<String>> below(String name, Set<List<String>> paths) {
        Set<List<String>> remaining = new HashSet<>();
        for (List<String> path : paths) {
            int position = 0;
            while (position < path.size() && path.get(position).equals(ANY_DEPTH)) {
                remaining.add(path.subList(position++, path.size()));
            }
            if (position == path.size()) {
                remaining.add(List.of());
            } else if (Wildcards.matches(path.get(position), name)) {
                remaining.add(path.subList(position + 1, path.size()));
            }
        }
        return remaining;
    }
}
