package dev.larch.index.mapping.field;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import org.apache.lucene.util.BytesRef;

/**
 * What identifies a document in its shard. As a term and as the stored {@code _id}, a key of the default type is the id
 * in UTF-8. Any other is the byte 0xFF, which UTF-8 never holds, then the type, 0xFF again, and the id.
 */
public record DocumentKey(String type, String id) {
    public static final String DEFAULT_TYPE = "_doc";

    private static final byte MARK = (byte) 0xFF;

    public BytesRef encode() {
        byte[] idBytes = id.getBytes(StandardCharsets.UTF_8);
        if (type.equals(DEFAULT_TYPE)) {
            return new BytesRef(idBytes);
        }
        byte[] typeBytes = type.getBytes(StandardCharsets.UTF_8);
        ByteBuffer term = ByteBuffer.allocate(typeBytes.length + idBytes.length + 2);
        return new BytesRef(term.put(MARK).put(typeBytes).put(MARK).put(idBytes).array());
    }

    /** In an index with a single type, the type comes back as the default: see {@code Mapping.resolveType}. */
    public static DocumentKey decode(BytesRef term) {
        int idStart = idStart(term);
        String id = new String(term.bytes, idStart, term.offset + term.length - idStart, StandardCharsets.UTF_8);
        if (idStart == term.offset) {
            return new DocumentKey(DEFAULT_TYPE, id);
        }
        return new DocumentKey(
                new String(term.bytes, term.offset + 1, idStart - term.offset - 2, StandardCharsets.UTF_8), id);
    }

    /** The part of a term that is the id. */
    static BytesRef idOf(BytesRef term) {
        int idStart = idStart(term);
        return new BytesRef(term.bytes, idStart, term.offset + term.length - idStart);
    }

    private static int idStart(BytesRef term) {
        if (term.length == 0 || term.bytes[term.offset] != MARK) {
            return term.offset;
        }
        int index = term.offset + 1;
        while (term.bytes[index] != MARK) {
            index++;
        }
        return index + 1;
    }

    /** The form of {@code _uid}. */
    @Override
    public String toString() {
        return type + "#" + id;
    }
}
