package dev.larch.server.rest;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.text.Spelling;
import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Refuses parameters and bodies that an endpoint does not take. */
final class RequestChecks {

    private RequestChecks() {}

    static void check(Endpoint endpoint, Request request) {
        if (!request.raw().query().isEmpty()) {
            checkParameters(endpoint, request.raw());
        }
        BodyRule rule = endpoint.bodyRule();
        if (rule == BodyRule.NONE && request.raw().body().length > 0 && !isEmptyObject(request)) {
            throw LarchException.illegalArgument(
                    "request [" + request.method() + " " + request.path() + "] does not support having a body");
        }
        if ((rule == BodyRule.REQUIRED || rule == BodyRule.LINES) && !request.hasBody()) {
            throw ErrorCode.PARSE.error("request body is required");
        }
    }

    /** Many clients send {@code {}} with every POST. It says nothing, so nothing is lost by accepting it. */
    private static boolean isEmptyObject(Request request) {
        return new String(request.body(), StandardCharsets.UTF_8).strip().equals("{}");
    }

    private static void checkParameters(Endpoint endpoint, RawRequest request) {
        List<String> unknown = request.query().keySet().stream()
                .filter(name -> !endpoint.accepts(name))
                .toList();
        if (unknown.isEmpty()) {
            return;
        }
        Set<String> known = new HashSet<>(endpoint.parameters());
        known.addAll(DeclaredParameters.COMMON);
        String names = unknown.stream()
                .sorted()
                .map(name -> "[" + name + "]" + Spelling.didYouMean(name, known, " -> "))
                .collect(Collectors.joining(", "));
        throw LarchException.illegalArgument("request [" + request.path() + "] contains unrecognized parameter"
                + (unknown.size() > 1 ? "s" : "") + ": " + names);
    }
}
