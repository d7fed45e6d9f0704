package dev.larch.index.cost;

import dev.larch.common.concurrent.Cancellation;
import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.error.LarchException;
import dev.larch.common.settings.Setting;
import dev.larch.common.unit.ByteSizes;
import org.jspecify.annotations.Nullable;

/**
 * Counts the steps and the heap that one document or text takes, and fails with a 400 past either limit. A step is a
 * character that a regular expression reads, or a token or character that analysis makes.
 *
 * <p>Lucene calls the parts of an analyzer, so the budget cannot be passed to them. It belongs to the thread from its
 * creation until it is closed. Analysis outside any budget gets one for each text.
 */
public final class WorkBudget implements AutoCloseable {
    public static final long DEFAULT_STEPS = 100_000_000;

    /** What each byte of input adds to the steps that are allowed, so that size alone refuses nothing. */
    public static final int STEPS_PER_BYTE = 256;

    public static final Setting<Long> STEPS = Setting.longValue("index.mapping.document_steps.limit", DEFAULT_STEPS, 0)
            .dynamic()
            .describe("The steps that analyzing one document may take, beyond 256 for each byte of its source.");

    private static final long UNLIMITED = Long.MAX_VALUE / 2;
    private static final long STEPS_BETWEEN_POLLS = 1 << 16;
    private static final long REQUEST_BYTES = Runtime.getRuntime().maxMemory() / 4;
    private static final ThreadLocal<@Nullable WorkBudget> CURRENT = new ThreadLocal<>();

    private final Purpose purpose;
    private final @Nullable DocumentRoom room;
    private final @Nullable Cancellation cancellation;
    private final long maxBytes;
    private final long lightBytes;
    private final @Nullable WorkBudget outer;
    private long maxSteps;
    private long steps;
    private long nextPoll;
    private long heldBytes;
    private boolean heavy;
    private boolean overflowed;
    private @Nullable LarchException refusal;

    private enum Purpose {
        NEW_DOCUMENT,
        LOGGED_DOCUMENT,
        REQUEST,
        ONE_TEXT
    }

    private WorkBudget(Purpose purpose, long maxSteps, long maxBytes, @Nullable DocumentRoom room) {
        this.purpose = purpose;
        this.maxSteps = Math.min(maxSteps, UNLIMITED);
        this.maxBytes = maxBytes;
        this.room = room;
        this.lightBytes = room == null ? maxBytes : room.lightBytes();
        boolean stores = purpose == Purpose.NEW_DOCUMENT || purpose == Purpose.LOGGED_DOCUMENT;
        this.cancellation = stores ? null : RequestScope.current().cancellation();
        this.outer = entered();
        CURRENT.set(this);
    }

    /** For a document on its way to the log, or into a migration. */
    public static WorkBudget forNewDocument(long maxSteps, DocumentRoom room) {
        return new WorkBudget(Purpose.NEW_DOCUMENT, maxSteps, room.maxBytes(), room);
    }

    /** For what a log holds. It waits for room, if it is given one, but refuses nothing and cannot be cancelled. */
    public static WorkBudget forLoggedDocuments(@Nullable DocumentRoom room) {
        return new WorkBudget(Purpose.LOGGED_DOCUMENT, UNLIMITED, UNLIMITED, room);
    }

    /** For work that stores nothing. It ends when the request is cancelled. */
    public static WorkBudget forRequest(long maxSteps) {
        return new WorkBudget(Purpose.REQUEST, maxSteps, REQUEST_BYTES, null);
    }

    /** The budget for a text whose analysis begins: the open one, or else one that lasts until the next text. */
    public static WorkBudget beginText() {
        WorkBudget open = entered();
        return open == null ? new WorkBudget(Purpose.ONE_TEXT, DEFAULT_STEPS, REQUEST_BYTES, null) : open;
    }

    /** The open budget, or that of the last text. */
    public static WorkBudget current() {
        WorkBudget current = CURRENT.get();
        return current == null ? beginText() : current;
    }

    /** The budget that this thread has opened, if any. */
    public static @Nullable WorkBudget entered() {
        WorkBudget current = CURRENT.get();
        return current == null || current.purpose == Purpose.ONE_TEXT ? null : current;
    }

    /** Whether a request may take so much heap. */
    public static boolean fitsAnyRequest(long bytes) {
        return bytes <= REQUEST_BYTES;
    }

    /** False for logged documents, whose checks have been made and must not be made again. */
    public boolean isLimited() {
        return purpose != Purpose.LOGGED_DOCUMENT;
    }

    /** Allows the steps that so much input is worth. */
    public WorkBudget allowFor(long inputBytes) {
        maxSteps += inputBytes * STEPS_PER_BYTE;
        return this;
    }

    /** Whether the length of the input was unknown at first, so that its reader has to call {@link #allowFor}. */
    public boolean isForOneText() {
        return purpose == Purpose.ONE_TEXT;
    }

    public void step(long count) {
        steps += count;
        if (steps >= nextPoll) {
            poll();
        }
    }

    private void poll() {
        if (cancellation != null) {
            cancellation.throwIfCancelled();
        }
        if (steps > maxSteps && isLimited()) {
            throw refuse(subject() + " takes more than [" + maxSteps + "] steps to analyze: an analyzer makes too many"
                    + " tokens of it, a pattern backtracks on it, or a shape has too many points."
                    + (purpose == Purpose.NEW_DOCUMENT
                            ? " This limit can be set by changing the [index.mapping.document_steps.limit] index"
                                    + " level setting."
                            : ""));
        }
        nextPoll = Math.min(steps + STEPS_BETWEEN_POLLS, maxSteps + 1);
    }

    /** Counts heap that stays in use until the work ends. */
    public void hold(long bytes) {
        heldBytes += bytes;
        requireRoom(0);
    }

    /** Makes sure of heap that is needed for a moment, beside what is held. */
    public void requireRoom(long bytes) {
        if (heldBytes + bytes > lightBytes) {
            becomeHeavy(heldBytes + bytes);
        }
    }

    private void becomeHeavy(long bytes) {
        if (bytes > maxBytes && isLimited()) {
            throw refuse(subject() + " needs more than [" + ByteSizes.format(maxBytes) + "] of heap for its values and"
                    + " terms. Make it smaller, analyze it into fewer terms, or give the node more heap"
                    + (purpose == Purpose.NEW_DOCUMENT ? "; see [indices.memory.document_limit]." : "."));
        }
        if (!heavy && room != null) {
            room.enterHeavy();
            heavy = true;
        }
    }

    public long heldBytes() {
        return heldBytes;
    }

    /** Whether so much more could be held without a refusal, and without waiting for other heavy documents. */
    public boolean isLight(long bytes) {
        return heldBytes + bytes <= lightBytes;
    }

    /** Gives back all that is held. */
    public void release() {
        heldBytes = 0;
        if (heavy && room != null) {
            heavy = false;
            room.leaveHeavy();
        }
    }

    /** The error for a {@link StackOverflowError}. Java matches a repeated group of a pattern by recursion. */
    public LarchException stackOverflowed() {
        overflowed = true;
        return refuse("a regular expression of the analyzer repeats a group too often on this text, or a value is"
                + " too intricate for the stack; use a character class or a possessive quantifier");
    }

    /** Whether the stack has overflowed since the last call. */
    public boolean takeOverflow() {
        boolean happened = overflowed;
        overflowed = false;
        refusal = null;
        return happened;
    }

    private String subject() {
        return purpose == Purpose.NEW_DOCUMENT ? "the document" : "the text";
    }

    private LarchException refuse(String reason) {
        refusal = LarchException.illegalArgument(reason);
        return refusal;
    }

    public boolean hasRefused() {
        return refusal != null;
    }

    /** For code that forgives a bad value, or wraps its error, and must do neither for a refusal of the budget. */
    public void throwIfRefused() {
        if (refusal != null) {
            throw refusal;
        }
    }

    @Override
    public void close() {
        release();
        CURRENT.set(outer);
    }
}
