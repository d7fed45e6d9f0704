package dev.larch.index.shard.recent;

import dev.larch.common.error.LarchException;
import dev.larch.index.shard.entry.DocumentVersion;
import dev.larch.index.shard.entry.DocumentWrite;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What is remembered of a write until the real-time reader shows it. */
public final class SequencedWrite implements Consumer<@Nullable LarchException> {
    private final DocumentVersion numbers;
    private final @Nullable DocumentWrite retained;
    private volatile @Nullable WriteRun run;
    private @Nullable SequencedWrite previous;
    private @Nullable LarchException failure;

    /** {@code run} is null if Lucene has the write. {@code previous} is the one that stands if Lucene refuses it. */
    public SequencedWrite(
            DocumentVersion numbers,
            @Nullable WriteRun run,
            @Nullable DocumentWrite retained,
            @Nullable SequencedWrite previous) {
        this.numbers = numbers;
        this.retained = retained;
        this.previous = previous;
        this.run = run;
    }

    /** Takes Lucene's answer. */
    @Override
    public void accept(@Nullable LarchException refusal) {
        failure = refusal;
        previous = refusal == null ? null : previous;
        run = null;
    }

    /** Sees the write into Lucene, and returns it, or the one before it if Lucene refused it. */
    @Nullable
    SequencedWrite settle() {
        WriteRun unapplied = run;
        if (unapplied != null) {
            unapplied.apply();
        }
        return failure == null ? this : previous;
    }

    /** Whether Lucene has accepted the write, and its source was not kept. */
    boolean isOnlyNumbers() {
        return run == null && failure == null && retained == null;
    }

    public DocumentVersion numbers() {
        return numbers;
    }

    /** The write with its source, if that was kept for real-time reads. */
    @Nullable
    public DocumentWrite retained() {
        return retained;
    }

    /** Valid once the write is applied. */
    @Nullable
    public LarchException failure() {
        return failure;
    }
}
