package dev.larch.node.simulation.world;

import dev.larch.common.error.LarchException;

/** What a client got from a node: a value or a failure. No answer at all is a failure with status 503. */
public record Reply<T>(String node, T value, LarchException failure) {
    public boolean succeeded() {
        return failure == null;
    }

    /** For a request that must succeed. */
    public T require(String what) {
        if (failure != null) {
            throw new AssertionError(what + " failed on " + node + ", though no fault explains that", failure);
        }
        return value;
    }

    /** It leaves out the value and the reason, which may differ between two runs of a seed. */
    public String summary() {
        return node + (failure == null ? " ok" : " " + failure.code());
    }
}
