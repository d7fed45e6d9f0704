package dev.larch.common.concurrent;

import java.util.Collections;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What belongs to the request that the current thread works for: its caller, cancellation and warnings. */
public final class RequestScope {
    private static final ScopedValue<RequestScope> CURRENT = ScopedValue.newInstance();
    private static final int MAX_WARNINGS = 20;

    private final Caller caller;
    private final Cancellation cancellation;
    private final Set<String> warnings;

    public RequestScope(Caller caller) {
        this(caller, new Cancellation(), new CopyOnWriteArraySet<>());
    }

    private RequestScope(Caller caller, Cancellation cancellation, Set<String> warnings) {
        this.caller = caller;
        this.cancellation = cancellation;
        this.warnings = warnings;
    }

    /**
     * The scope of the running request. Outside one it is a fresh scope of {@link Caller#NOBODY}, so that work which has
     * lost its scope on the way to another thread does not gain rights by that.
     */
    public static RequestScope current() {
        return CURRENT.isBound() ? CURRENT.get() : new RequestScope(Caller.NOBODY);
    }

    /** A fresh scope for the node's own work, which may do anything. */
    public static RequestScope ofNode() {
        return new RequestScope(Caller.SYSTEM);
    }

    /** Announces a deprecation to the client in a {@code Warning} header. */
    public static void warn(String message) {
        Set<String> warnings = current().warnings;
        if (warnings.size() < MAX_WARNINGS) {
            warnings.add(message);
        }
    }

    /** A scope for a part of this request; its warnings still reach the client. */
    public RequestScope child(Caller childCaller, Cancellation childCancellation) {
        return new RequestScope(childCaller, childCancellation, warnings);
    }

    public <T extends @Nullable Object> T call(Supplier<T> work) {
        return ScopedValue.where(CURRENT, this).call(work::get);
    }

    public void run(Runnable work) {
        ScopedValue.where(CURRENT, this).run(work);
    }

    public Caller caller() {
        return caller;
    }

    public Cancellation cancellation() {
        return cancellation;
    }

    public Set<String> warnings() {
        return Collections.unmodifiableSet(warnings);
    }
}
