package dev.larch.node.tasks;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;

/** Names a task: the node it started on, and its number there. */
public record TaskId(String node, long number) {
    public static TaskId parse(String text) {
        int colon = text.lastIndexOf(':');
        try {
            if (colon > 0) {
                return new TaskId(text.substring(0, colon), Long.parseLong(text.substring(colon + 1)));
            }
        } catch (NumberFormatException notANumber) {
            throw ErrorCode.ILLEGAL_ARGUMENT.error("malformed task id " + text, notANumber);
        }
        throw LarchException.illegalArgument("malformed task id " + text);
    }

    @Override
    public String toString() {
        return node + ":" + number;
    }
}
