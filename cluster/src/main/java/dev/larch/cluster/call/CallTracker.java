package dev.larch.cluster.call;

import java.util.function.Supplier;

/** Wraps each call that names an {@linkplain Call#action action}, on the thread and in the scope that run it. */
public interface CallTracker {
    <R> R track(Call<R> call, Supplier<R> work);
}
