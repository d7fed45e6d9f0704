package dev.larch.server.api.parameters;

import dev.larch.node.names.IndexOptions;
import dev.larch.node.names.IndexSelection;
import dev.larch.server.rest.InertParameter;
import dev.larch.server.rest.Parameter;
import dev.larch.server.rest.ParameterGroup;
import dev.larch.server.rest.ParameterValues;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The parameters that say which indices a request means. */
public final class IndexParameters {
    public static final Parameter<@Nullable String> IGNORE_UNAVAILABLE = Parameter.text("ignore_unavailable");
    public static final Parameter<@Nullable String> ALLOW_NO_INDICES = Parameter.text("allow_no_indices");
    public static final Parameter<@Nullable String> EXPAND_WILDCARDS = Parameter.text("expand_wildcards");
    public static final InertParameter IGNORE_THROTTLED =
            InertParameter.of("ignore_throttled", "No index is frozen or throttled, so there is none to leave out.");

    /** Open indices; to name a closed one is an error. */
    public static final ParameterGroup<IndexSelection> STRICT_OPEN = selection(IndexOptions.STRICT_OPEN);

    /** Wildcards match open indices, and a closed one may be named. */
    public static final ParameterGroup<IndexSelection> STRICT_EXPAND_OPEN = selection(IndexOptions.STRICT_EXPAND_OPEN);

    private static final Map<String, Parameter<?>> OPTIONS = Map.of(
            IGNORE_UNAVAILABLE.name(), IGNORE_UNAVAILABLE,
            ALLOW_NO_INDICES.name(), ALLOW_NO_INDICES,
            EXPAND_WILDCARDS.name(), EXPAND_WILDCARDS);

    private IndexParameters() {}

    /**
     * The path's {@code index} with the wildcard options. All such groups have the same members, so a handler whose
     * defaults depend on the request may declare one and read another.
     */
    public static ParameterGroup<IndexSelection> selection(IndexOptions defaults) {
        return new ParameterGroup<>(
                values -> new IndexSelection(values.get(PathParameters.INDICES), options(values, defaults)),
                IGNORE_UNAVAILABLE,
                ALLOW_NO_INDICES,
                EXPAND_WILDCARDS,
                IGNORE_THROTTLED);
    }

    /** For an endpoint that has no other wildcard option than {@code expand_wildcards}. */
    public static ParameterGroup<IndexOptions> expansion(IndexOptions defaults) {
        return new ParameterGroup<>(
                values -> options(parameter -> parameter == EXPAND_WILDCARDS ? values.text(parameter) : null, defaults),
                EXPAND_WILDCARDS);
    }

    private static IndexOptions options(ParameterValues values, IndexOptions defaults) {
        return defaults.with(name -> values.text(Objects.requireNonNull(OPTIONS.get(name))));
    }
}
