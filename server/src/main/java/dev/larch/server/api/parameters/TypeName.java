package dev.larch.server.api.parameters;

import dev.larch.common.concurrent.RequestScope;
import dev.larch.server.rest.Parameter;
import dev.larch.server.rest.Request;

/** {@code include_type_name}, which says whether mappings are keyed by the name of their type. */
public final class TypeName {
    public static final Parameter<Boolean> INCLUDED = Parameter.flag("include_type_name", false);

    private TypeName() {}

    /** To use the parameter at all is deprecated, and each API has its own words for that. */
    public static boolean isIncluded(Request request, String deprecation) {
        if (request.has(INCLUDED)) {
            RequestScope.warn("[types removal] " + deprecation);
        }
        return request.get(INCLUDED);
    }
}
