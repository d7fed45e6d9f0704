package dev.larch.server.rest;

import org.jspecify.annotations.Nullable;

/** Decides who is calling and whether they may. */
public interface Gate {
    /** Returns the user's name, or null if nobody need log in. Throws a 401 to refuse. */
    @Nullable
    String authenticate(RawRequest request, Endpoint endpoint);

    /** Throws a 403 unless the user has the endpoint's right. A null user has every right. */
    void authorize(@Nullable String user, Endpoint endpoint);
}
