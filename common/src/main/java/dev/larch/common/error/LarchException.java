package dev.larch.common.error;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.DateTimeException;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.RejectedExecutionException;
import java.util.regex.PatternSyntaxException;
import org.jspecify.annotations.Nullable;

/**
 * The one exception type that reaches clients. It carries a code from {@link ErrorCode}, and details that are printed
 * beside the reason. The {@code with} methods change this instance and are for use before it is thrown.
 */
public final class LarchException extends RuntimeException {
    private final ErrorCode code;
    private final Map<String, Object> details = new LinkedHashMap<>();
    private final List<LarchException> rootCauses = new ArrayList<>();
    private int status;
    private @Nullable WriteFailure writeFailure;

    LarchException(ErrorCode code, String reason, @Nullable Throwable cause) {
        // A client's mistake needs no stack trace, and a bulk request may hold thousands of them.
        super(reason, cause, true, code.status() >= 500);
        this.code = code;
        this.status = code.status();
    }

    public static LarchException illegalArgument(String reason) {
        return ErrorCode.ILLEGAL_ARGUMENT.error(reason);
    }

    public static LarchException parsing(String reason) {
        return ErrorCode.PARSING.error(reason);
    }

    /** A request that is well formed but incomplete or contradictory; the problems are numbered. */
    public static LarchException validation(String... problems) {
        StringBuilder reason = new StringBuilder("Validation Failed: ");
        for (int index = 0; index < problems.length; index++) {
            reason.append(index + 1).append(": ").append(problems[index]).append(';');
        }
        return ErrorCode.ACTION_REQUEST_VALIDATION.error(reason.toString());
    }

    public static LarchException notImplemented(String feature) {
        return illegalArgument(feature + " is not implemented in Larch");
    }

    /** Returns the failure itself if it is one of ours, and otherwise the closest entry of the table. */
    public static LarchException from(Throwable failure) {
        return switch (failure) {
            case LarchException ours -> ours;
            case ExecutionException _, CompletionException _, UncheckedIOException _ ->
                failure.getCause() == null ? translate(ErrorCode.INTERNAL, failure) : from(failure.getCause());
            case NumberFormatException _ -> translate(ErrorCode.NUMBER_FORMAT, failure);
            case PatternSyntaxException _ -> translate(ErrorCode.PATTERN_SYNTAX, failure);
            case DateTimeParseException _ -> translate(ErrorCode.DATE_TIME_PARSE, failure);
            case IllegalArgumentException _, DateTimeException _ -> translate(ErrorCode.ILLEGAL_ARGUMENT, failure);
            case ArithmeticException _ -> translate(ErrorCode.ARITHMETIC, failure);
            case ClassCastException _ ->
                translate(ErrorCode.CLASS_CAST, failure).withStatus(500);
            case NullPointerException _ -> translate(ErrorCode.NULL_POINTER, failure);
            case RejectedExecutionException _ -> translate(ErrorCode.ES_REJECTED_EXECUTION, failure);
            case IllegalStateException _ -> translate(ErrorCode.ILLEGAL_STATE, failure);
            case IOException _ -> translate(ErrorCode.IO, failure);
            default -> translate(ErrorCode.INTERNAL, failure);
        };
    }

    private static LarchException translate(ErrorCode code, Throwable failure) {
        String reason = Objects.requireNonNullElseGet(failure.getMessage(), failure::toString);
        LarchException translated = new LarchException(code, reason, failure.getCause());
        translated.addSuppressed(failure);
        return translated;
    }

    /** Adds a detail: a string, number, boolean, JSON value, or a list or map of those. */
    public LarchException with(String key, Object value) {
        details.put(key, value);
        return this;
    }

    public LarchException withIndex(String name, String uuid) {
        return with("index_uuid", uuid).with("index", name);
    }

    public LarchException withStatus(int httpStatus) {
        status = httpStatus;
        return this;
    }

    /** Says what has become of the write that failed. Clients see it as a detail. */
    public LarchException withWriteFailure(WriteFailure failure) {
        writeFailure = failure;
        return switch (failure) {
            case WriteFailure.NotSent _ -> with("sent", false);
            case WriteFailure.NotLogged _ -> with("logged", false);
            case WriteFailure.OutcomeUnknown _ -> with("outcome", "unknown");
            case WriteFailure.Unrelated _ -> this;
        };
    }

    /** Names the failures to report as {@code root_cause}, where this error only sums them up. */
    public LarchException withRootCauses(List<LarchException> causes) {
        rootCauses.addAll(causes);
        return this;
    }

    public ErrorCode code() {
        return code;
    }

    public boolean is(ErrorCode other) {
        return code == other;
    }

    public int status() {
        return status;
    }

    public String reason() {
        return Objects.requireNonNull(getMessage());
    }

    public WriteFailure writeFailure() {
        return writeFailure == null ? new WriteFailure.Unrelated() : writeFailure;
    }

    public Map<String, Object> details() {
        return Collections.unmodifiableMap(details);
    }

    /** The causes given to {@link #withRootCauses}; empty if this error is its own root cause. */
    public List<LarchException> rootCauses() {
        return Collections.unmodifiableList(rootCauses);
    }
}
