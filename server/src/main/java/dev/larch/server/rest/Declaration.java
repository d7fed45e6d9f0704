package dev.larch.server.rest;

import java.util.List;

/** What an endpoint {@linkplain Endpoint#takes takes} in its query string. */
public sealed interface Declaration permits Parameter, InertParameter, ParameterGroup {
    /** Several under one name, which a handler reads one by one. */
    static Declaration all(Declaration... members) {
        return new ParameterGroup<ParameterValues>(values -> values, members);
    }

    static Declaration all(List<? extends Declaration> members) {
        return all(members.toArray(new Declaration[0]));
    }
}
