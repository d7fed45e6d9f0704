package dev.larch.node.names;

import dev.larch.cluster.state.IndexMetadata;
import dev.larch.common.error.LarchException;
import dev.larch.common.text.Scalars;
import java.util.EnumSet;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * How index expressions are resolved.
 *
 * @param ignoreUnavailable whether a missing or closed index that is named is skipped
 * @param allowNoIndices whether a wildcard, or the whole selection, may match nothing
 * @param expand which indices wildcards match
 * @param forbidClosed whether the operation cannot work on a closed index
 * @param ignoreAliases whether the operation takes only the names of indices
 */
public record IndexOptions(
        boolean ignoreUnavailable,
        boolean allowNoIndices,
        Set<Expand> expand,
        boolean forbidClosed,
        boolean ignoreAliases) {
    /** For searches and the like: open indices, and naming a closed one is an error. */
    public static final IndexOptions STRICT_OPEN = new IndexOptions(false, true, Set.of(Expand.OPEN), true, false);
    /** Wildcards match open indices, and a closed one may be named. */
    public static final IndexOptions STRICT_EXPAND_OPEN =
            new IndexOptions(false, true, Set.of(Expand.OPEN), false, false);

    public static final IndexOptions STRICT_EXPAND_OPEN_CLOSED =
            STRICT_EXPAND_OPEN.expanding(Expand.OPEN, Expand.CLOSED);
    public static final IndexOptions STRICT_ALL = STRICT_EXPAND_OPEN.expanding(Expand.values());
    public static final IndexOptions LENIENT_OPEN = new IndexOptions(true, true, Set.of(Expand.OPEN), false, false);
    public static final IndexOptions LENIENT_ALL = LENIENT_OPEN.expanding(Expand.values());

    /** What a wildcard can match. */
    public enum Expand {
        OPEN,
        CLOSED,
        HIDDEN
    }

    public IndexOptions expanding(Expand... kinds) {
        return new IndexOptions(ignoreUnavailable, allowNoIndices, Set.of(kinds), forbidClosed, ignoreAliases);
    }

    public IndexOptions requiringIndices() {
        return new IndexOptions(ignoreUnavailable, false, expand, forbidClosed, ignoreAliases);
    }

    public IndexOptions withoutAliases() {
        return new IndexOptions(ignoreUnavailable, allowNoIndices, expand, forbidClosed, true);
    }

    /** These options changed by {@code ignore_unavailable}, {@code allow_no_indices} and {@code expand_wildcards}. */
    public IndexOptions with(Function<String, @Nullable String> parameters) {
        String unavailable = parameters.apply("ignore_unavailable");
        String noIndices = parameters.apply("allow_no_indices");
        String wildcards = parameters.apply("expand_wildcards");
        if (unavailable == null && noIndices == null && wildcards == null) {
            return this;
        }
        return new IndexOptions(
                flag(unavailable, ignoreUnavailable),
                flag(noIndices, allowNoIndices),
                wildcards == null ? expand : parseExpand(wildcards),
                forbidClosed,
                ignoreAliases);
    }

    private static boolean flag(@Nullable String text, boolean fallback) {
        return text == null ? fallback : text.isEmpty() || Scalars.parseBoolean(text);
    }

    private static Set<Expand> parseExpand(String text) {
        Set<Expand> kinds = EnumSet.noneOf(Expand.class);
        for (String kind : Scalars.splitCommas(text)) {
            switch (kind) {
                case "open" -> kinds.add(Expand.OPEN);
                case "closed" -> kinds.add(Expand.CLOSED);
                case "hidden" -> kinds.add(Expand.HIDDEN);
                case "all" -> kinds.addAll(EnumSet.allOf(Expand.class));
                case "none" -> kinds.clear();
                default -> throw LarchException.illegalArgument("No valid expand wildcard value [" + kind + "]");
            }
        }
        return Set.copyOf(kinds);
    }

    boolean takes(Named named) {
        return switch (named) {
            case Named.Index _ -> true;
            case Named.Alias _ -> !ignoreAliases;
        };
    }

    boolean expandsTo(IndexMetadata index) {
        return expand.contains(index.closed() ? Expand.CLOSED : Expand.OPEN);
    }

    /** A pattern that starts with a dot asks for hidden names that do. */
    boolean reaches(String pattern, boolean hidden) {
        return !hidden || expand.contains(Expand.HIDDEN) || pattern.startsWith(".");
    }
}
