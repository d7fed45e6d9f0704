package dev.larch.index.codec;

import dev.larch.common.settings.Setting;
import dev.larch.common.settings.Settings;
import dev.larch.index.mapping.Mapping;
import dev.larch.index.mapping.field.FieldType;
import java.io.IOException;
import java.util.function.Supplier;
import org.apache.lucene.codecs.Codec;
import org.apache.lucene.codecs.FilterCodec;
import org.apache.lucene.codecs.PostingsFormat;
import org.apache.lucene.codecs.StoredFieldsFormat;
import org.apache.lucene.codecs.StoredFieldsReader;
import org.apache.lucene.codecs.StoredFieldsWriter;
import org.apache.lucene.codecs.lucene104.Lucene104Codec;
import org.apache.lucene.codecs.lucene90.Lucene90StoredFieldsFormat;
import org.apache.lucene.codecs.lucene90.compressing.Lucene90CompressingStoredFieldsFormat;
import org.apache.lucene.index.FieldInfos;
import org.apache.lucene.index.SegmentInfo;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.IOContext;

/**
 * Lucene's codec with smaller blocks of stored fields, so that fetching a hit decompresses less. Segments name their
 * codec, so this class and what it delegates to must stay as they are: a change is a new codec under a new name.
 */
public final class LarchCodec extends FilterCodec {
    public static final Setting<Compression> SETTING = Setting.choice("index.codec", Compression.DEFAULT)
            .describe("With best_compression, stored documents take less disk and longer to read.");

    private static final int BLOCK_BYTES = 32 * 1024;
    private static final int BLOCK_DOCUMENTS = 256;
    private static final int INDEX_BLOCK_SHIFT = 10;
    private static final StoredFieldsFormat FAST = new Lucene90CompressingStoredFieldsFormat(
            "Larch1StoredFields", new SharedDictionaryMode(), BLOCK_BYTES, BLOCK_DOCUMENTS, INDEX_BLOCK_SHIFT);
    private static final StoredFieldsFormat SMALL =
            new Lucene90StoredFieldsFormat(Lucene90StoredFieldsFormat.Mode.BEST_COMPRESSION);

    private final StoredFieldsFormat storedFields;

    /** The values of {@code index.codec}. */
    public enum Compression {
        DEFAULT,
        BEST_COMPRESSION
    }

    /** For Lucene's service loader. It reads any segment, since those name their formats. */
    public LarchCodec() {
        this(new Lucene104Codec(), () -> Compression.DEFAULT);
    }

    private LarchCodec(Codec base, Supplier<Compression> compression) {
        super("Larch1", base);
        this.storedFields = new StoredFieldsBySegment(compression);
    }

    /** The codec that writes an index, whose mapping and settings may change meanwhile. */
    public static Codec forWriting(Supplier<Mapping> mapping, Supplier<Settings> settings) {
        Codec base = new Lucene104Codec() {
            @Override
            public PostingsFormat getPostingsFormatForField(String field) {
                FieldType mapped = mapping.get().field(field);
                PostingsFormat own = mapped == null ? null : mapped.postingsFormat();
                return own == null ? super.getPostingsFormatForField(field) : own;
            }
        };
        return new LarchCodec(base, () -> SETTING.get(settings.get()));
    }

    @Override
    public StoredFieldsFormat storedFieldsFormat() {
        return storedFields;
    }

    /** Lucene's own format leaves an attribute on its segments, which tells the two apart. */
    private static final class StoredFieldsBySegment extends StoredFieldsFormat {
        private final Supplier<Compression> compression;

        StoredFieldsBySegment(Supplier<Compression> compression) {
            this.compression = compression;
        }

        @Override
        public StoredFieldsReader fieldsReader(
                Directory directory, SegmentInfo segment, FieldInfos fields, IOContext context) throws IOException {
            boolean small = segment.getAttribute(Lucene90StoredFieldsFormat.MODE_KEY) != null;
            return (small ? SMALL : FAST).fieldsReader(directory, segment, fields, context);
        }

        @Override
        public StoredFieldsWriter fieldsWriter(Directory directory, SegmentInfo segment, IOContext context)
                throws IOException {
            return (compression.get() == Compression.BEST_COMPRESSION ? SMALL : FAST)
                    .fieldsWriter(directory, segment, context);
        }
    }
}
