package dev.larch.server.api.parameters;

import dev.larch.index.source.SourceFilter;
import dev.larch.server.rest.Parameter;
import dev.larch.server.rest.ParameterGroup;
import org.jspecify.annotations.Nullable;

/** The parameters that say how much of a document's source a reply shows. */
public final class SourceParameters {
    public static final Parameter<@Nullable String> SOURCE = Parameter.text("_source");
    public static final Parameter<@Nullable String> INCLUDES = Parameter.text("_source_includes");
    public static final Parameter<@Nullable String> EXCLUDES = Parameter.text("_source_excludes");

    /** Null if the request has none of the three. */
    public static final ParameterGroup<@Nullable SourceFilter> FILTER = new ParameterGroup<@Nullable SourceFilter>(
            values -> SourceFilter.fromParameters(values.get(SOURCE), values.get(INCLUDES), values.get(EXCLUDES)),
            SOURCE,
            INCLUDES,
            EXCLUDES);

    private SourceParameters() {}
}
