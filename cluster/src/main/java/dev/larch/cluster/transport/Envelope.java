package dev.larch.cluster.transport;

import dev.larch.cluster.call.Call;
import dev.larch.common.concurrent.Caller;
import dev.larch.common.error.LarchException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A call with the caller that it runs for. */
record Envelope(Caller caller, Call<?> call) {
    /** The result of a call, or its failure, with the warnings that it gave. */
    record Reply(@Nullable Object value, @Nullable LarchException failure, List<String> warnings) {}
}
