package dev.larch.server.api.documents;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.node.documents.heap.HeapClaim;
import dev.larch.node.documents.write.SourceText;
import dev.larch.node.documents.write.WriteAction;
import dev.larch.node.documents.write.WriteRequest;
import dev.larch.node.documents.write.WriteRules;
import dev.larch.server.rest.Conventions;
import java.util.ArrayList;
import java.util.List;
import org.apache.lucene.util.BytesRef;

/**
 * Splits a bulk request into its writes. Sources are not parsed or copied here: each is a view of the request's bytes.
 * A fault in an action line fails the whole request, since what follows it cannot be trusted to line up.
 */
final class BulkBody {

    /** A write, its result and its part of the reply; short lines take many times their length. */
    private static final int HEAP_PER_WRITE = 600;

    /** An update is held as a tree. */
    private static final int HEAP_PER_UPDATE_BYTE = 8;

    private final byte[] bytes;
    private final Conventions conventions;
    private final BulkAction action;
    private final ActionLineReader actionReader;
    private int position;
    private int lineNumber;

    BulkBody(byte[] body, BulkDefaults defaults, Conventions conventions) {
        this.bytes = body;
        this.position = SourceText.withoutMark(body).offset;
        this.conventions = conventions;
        this.action = new BulkAction(defaults, conventions);
        this.actionReader = new ActionLineReader(action);
    }

    List<WriteRequest> parse(HeapClaim heap) {
        List<WriteRequest> writes = new ArrayList<>();
        List<String> problems = new ArrayList<>();
        while (position < bytes.length) {
            BytesRef line = nextLine();
            if (line.length > 0) {
                actionReader.read(line, lineNumber);
                WriteRequest write = readWrite(heap);
                WriteRules.check(write, conventions.oldRequests(), problems);
                writes.add(write);
            }
        }
        if (writes.isEmpty()) {
            problems.add("no requests added");
        }
        WriteRules.require(problems);
        if (action.namedAType()) {
            conventions.warnOfTypes("bulk requests is deprecated.");
        }
        return writes;
    }

    private WriteRequest readWrite(HeapClaim heap) {
        heap.add(HEAP_PER_WRITE);
        if (action.kind() == WriteAction.DELETE) {
            return action.toRequest(WriteRequest.NO_SOURCE);
        }
        if (position >= bytes.length) {
            throw LarchException.illegalArgument("Malformed action/metadata line [" + lineNumber + "], the ["
                    + action.kind().apiName() + "] action is not followed by a line with its content");
        }
        BytesRef content = nextLine();
        if (action.kind() != WriteAction.UPDATE) {
            return action.toRequest(content);
        }
        heap.add((long) HEAP_PER_UPDATE_BYTE * content.length);
        try {
            return action.toUpdate(SourceText.parseObject(content));
        } catch (LarchException failure) {
            throw failure.is(ErrorCode.JSON_PARSE)
                    ? ErrorCode.JSON_PARSE.error("Malformed update in line [" + lineNumber + "]", failure)
                    : failure.with("line", lineNumber);
        }
    }

    /** The next line without the white space around it. The last one needs no newline. */
    private BytesRef nextLine() {
        int start = position;
        int end = SourceText.indexOf(bytes, start, bytes.length, '\n');
        position = end + 1;
        lineNumber++;
        while (start < end && isSpace(bytes[start])) {
            start++;
        }
        while (end > start && isSpace(bytes[end - 1])) {
            end--;
        }
        return new BytesRef(bytes, start, end - start);
    }

    private static boolean isSpace(byte value) {
        return value == ' ' || value == '\r' || value == '\t';
    }
}
