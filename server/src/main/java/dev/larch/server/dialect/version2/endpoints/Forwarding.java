package dev.larch.server.dialect.version2.endpoints;

import dev.larch.server.api.parameters.IndexParameters;
import dev.larch.server.rest.Parameter;
import dev.larch.server.rest.RawRequest;
import dev.larch.server.rest.Request;
import java.util.List;

/** Passes the parameters of a removed endpoint on to the request that does its work. */
final class Forwarding {
    static final List<Parameter<?>> INDEX_OPTIONS = List.of(
            IndexParameters.IGNORE_UNAVAILABLE, IndexParameters.ALLOW_NO_INDICES, IndexParameters.EXPAND_WILDCARDS);

    private static final Parameter<String> INDEX_OR_ALL = Parameter.text("index", "_all");

    private Forwarding() {}

    static RawRequest with(RawRequest target, Request request, List<Parameter<?>> parameters) {
        RawRequest forwarded = target;
        for (Parameter<?> parameter : parameters) {
            forwarded = forwarded.withParam(parameter.name(), request.text(parameter));
        }
        return forwarded;
    }

    /** The indices of the path, as a segment of another. */
    static String indices(Request request) {
        return request.get(INDEX_OR_ALL);
    }
}
