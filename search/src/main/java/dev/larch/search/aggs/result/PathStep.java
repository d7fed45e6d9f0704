package dev.larch.search.aggs.result;

import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The first step of a path such as {@code sales['hat']>price.avg}, by which orders and pipelines name a number.
 *
 * @param key what stands in brackets or after a dot
 * @param rest the steps that follow
 */
public record PathStep(
        String name, @Nullable String key, @Nullable String rest) {
    /** Names may hold dots, so the path is split where the part before is one of the names that exist. */
    public static PathStep first(String path, Predicate<String> exists) {
        int arrow = path.indexOf('>');
        String step = (arrow < 0 ? path : path.substring(0, arrow)).strip();
        String rest = arrow < 0 ? null : path.substring(arrow + 1);
        int bracket = step.indexOf('[');
        if (bracket > 0 && step.endsWith("]")) {
            return new PathStep(step.substring(0, bracket), step.substring(bracket + 1, step.length() - 1), rest);
        }
        int end = step.length();
        while (end > 0 && !exists.test(step.substring(0, end))) {
            end = step.lastIndexOf('.', end - 1);
        }
        boolean whole = end <= 0 || end == step.length();
        return whole
                ? new PathStep(step, null, rest)
                : new PathStep(step.substring(0, end), step.substring(end + 1), rest);
    }

    /** What the path asks of the aggregation that this step names, however it is spelled; null for nothing more. */
    public @Nullable String remainder() {
        if (key == null) {
            return rest;
        }
        return rest == null ? key : key + ">" + rest;
    }
}
