package dev.larch.node.indices;

import dev.larch.cluster.state.IndexMetadata;
import dev.larch.cluster.state.ShardRouting;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.settings.Setting;
import org.jspecify.annotations.Nullable;

/** How many copies of a shard must serve before an operation goes on or returns: {@code wait_for_active_shards}. */
public record ActiveShardCount(int count) {
    /** As the index's {@code index.write.wait_for_active_shards} says. */
    public static final ActiveShardCount DEFAULT = new ActiveShardCount(-2);

    public static final ActiveShardCount ALL = new ActiveShardCount(-1);
    public static final ActiveShardCount NONE = new ActiveShardCount(0);

    static final Setting<ActiveShardCount> SETTING = Setting.of(
                    "index.write.wait_for_active_shards", "1", (text, _) -> parse(text))
            .dynamic()
            .describe("How many copies of a shard must serve before a write goes ahead: a number or all.");

    public static ActiveShardCount parse(@Nullable String text) {
        if (text == null) {
            return DEFAULT;
        }
        if (text.equals("all")) {
            return ALL;
        }
        int count;
        try {
            count = Integer.parseInt(text);
        } catch (NumberFormatException failure) {
            throw ErrorCode.ILLEGAL_ARGUMENT.error("cannot parse ActiveShardCount[" + text + "]", failure);
        }
        if (count < 0) {
            throw LarchException.illegalArgument("shard count cannot be a negative value");
        }
        return new ActiveShardCount(count);
    }

    /** The number of copies that this means for the index. */
    public int required(IndexMetadata index) {
        int asked = equals(DEFAULT) ? SETTING.get(index.settings()).count : count;
        return asked < 0 ? index.numberOfReplicas() + 1 : asked;
    }

    /** Refuses a number that the index could never reach. */
    public void checkReachable(IndexMetadata index) {
        int copies = index.numberOfReplicas() + 1;
        if (required(index) > copies) {
            throw LarchException.illegalArgument("invalid wait_for_active_shards[" + required(index)
                    + "]: cannot be greater than number of shard copies [" + copies + "]");
        }
    }

    boolean isMetBy(IndexMetadata index, ShardRouting shard) {
        int required = required(index);
        return required == 0
                || (shard.primary().isActive()
                        && !shard.source().isNew()
                        && (required == 1 || shard.activeCopies().size() >= required));
    }
}
