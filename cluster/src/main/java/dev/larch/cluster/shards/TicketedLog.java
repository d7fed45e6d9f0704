package dev.larch.cluster.shards;

import dev.larch.cluster.log.EntryLog;
import dev.larch.common.error.LarchException;
import dev.larch.common.error.WriteFailure;
import dev.larch.index.shard.entry.ShardEntry;
import dev.larch.index.shard.entry.WriteResult;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** A copy's log as one attempt of one call sees it: its entries are tagged, and bound to the term that admitted it. */
final class TicketedLog implements EntryLog<ShardEntry, List<WriteResult>> {
    private final CopyLog log;
    private final CallTicket ticket;
    private final EntryLog<?, ?> admittedBy;
    private final long term;
    private boolean claimed;
    private int appended;
    private int refused;

    TicketedLog(CopyLog log, CallTicket ticket) {
        this.log = log;
        this.ticket = ticket;
        this.admittedBy = log.current();
        this.term = log.leadingTerm();
    }

    boolean leads() {
        return term > 0;
    }

    @Override
    public CompletableFuture<List<WriteResult>> appendAsync(ShardEntry entry) {
        if (!claim()) {
            return CompletableFuture.failedFuture(ShardErrors.outcomeUnknown());
        }
        return log.appendAsync(entry, admittedBy, term, ticket.id()).whenComplete((_, failure) -> {
            if (failure != null && isRefusal(LarchException.from(failure).writeFailure())) {
                countRefusal();
            }
        });
    }

    private static boolean isRefusal(WriteFailure failure) {
        return switch (failure) {
            case WriteFailure.NotLogged _ -> true;
            case WriteFailure.NotSent _, WriteFailure.OutcomeUnknown _, WriteFailure.Unrelated _ -> false;
        };
    }

    private synchronized boolean claim() {
        claimed = claimed || log.loggedCalls().claim(ticket);
        appended++;
        return claimed;
    }

    private synchronized void countRefusal() {
        refused++;
        assert claimed && refused <= appended : "an entry is refused that was never offered";
        if (refused == appended) {
            log.loggedCalls().withdraw(ticket);
            claimed = false;
        }
    }

    /** Whether the call has certainly put nothing into the log. */
    synchronized boolean isUntouched() {
        return refused == appended;
    }

    /** Whether the call tried to write and none of it was taken, so that it is for another primary to run. */
    synchronized boolean wasRefused() {
        return refused > 0 && isUntouched();
    }

    @Override
    public void awaitCurrent() {
        log.awaitCurrent();
    }

    @Override
    public void awaitDurable() {
        log.awaitDurable();
    }

    @Override
    public void checkpoint() {
        log.checkpoint();
    }

    @Override
    public long term() {
        return log.term();
    }

    @Override
    public long sizeInBytes() {
        return log.sizeInBytes();
    }

    /** The log belongs to the copy, not to the call. */
    @Override
    public void close() {}
}
