package dev.larch.common.error;

/** What an error says about the write that it ended, which decides whether that write may be tried again. */
public sealed interface WriteFailure {
    /** The call never left this node, so it may be sent again, to any node. */
    record NotSent() implements WriteFailure {}

    /** The entry is certain never to take effect, so it may be tried again on the next primary. */
    record NotLogged() implements WriteFailure {}

    /** The entry may or may not take effect. Another try may find it done, or do it twice. */
    record OutcomeUnknown() implements WriteFailure {}

    /** The error says nothing about a write. Only its code tells what has happened. */
    record Unrelated() implements WriteFailure {}
}
