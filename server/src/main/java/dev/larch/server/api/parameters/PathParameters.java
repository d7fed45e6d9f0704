package dev.larch.server.api.parameters;

import dev.larch.server.rest.Parameter;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The placeholders that many paths have. A path declares them; an endpoint takes one only to allow it in the query. */
public final class PathParameters {
    public static final Parameter<@Nullable String> INDEX = Parameter.text("index");
    public static final Parameter<List<String>> INDICES = Parameter.list("index");
    public static final Parameter<@Nullable String> TYPE = Parameter.text("type");
    public static final Parameter<List<String>> TYPES = Parameter.list("type");
    public static final Parameter<@Nullable String> ID = Parameter.text("id");
    public static final Parameter<@Nullable String> NAME = Parameter.text("name");
    public static final Parameter<List<String>> NAMES = Parameter.list("name");

    private PathParameters() {}
}
