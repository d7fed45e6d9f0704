package dev.larch.server.rest;

import org.jspecify.annotations.Nullable;

/** Decides who is calling and whether they may. */
@FunctionalInterface
public interface Gate {
    /** Lets everybody in. */
    Gate OPEN = (_, _) -> null;

    /** Returns the user's name, or null if nobody need log in. Throws a 401 or 403 to refuse. */
    @Nullable
    String admit(RawRequest request, Endpoint endpoint);
}
