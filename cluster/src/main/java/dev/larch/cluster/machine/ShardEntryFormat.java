package dev.larch.cluster.machine;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.index.migration.MigrationPlan;
import dev.larch.index.shard.entry.DocumentExtras;
import dev.larch.index.shard.entry.DocumentWrite;
import dev.larch.index.shard.entry.ExpireUpTo;
import dev.larch.index.shard.entry.FreezeWrites;
import dev.larch.index.shard.entry.ShardEntry;
import dev.larch.index.shard.entry.SwitchMapping;
import dev.larch.index.shard.entry.ThawWrites;
import dev.larch.index.shard.entry.VersionType;
import dev.larch.index.shard.entry.WriteBatch;
import dev.larch.index.shard.entry.WriteCondition;
import dev.larch.index.shard.entry.WriteKind;
import java.util.ArrayList;
import java.util.List;
import org.apache.lucene.util.BytesRef;

/**
 * The bytes of a shard's log entries. The first byte names the kind of entry together with its layout; a changed layout
 * takes a new number, and the old ones stay readable.
 */
final class ShardEntryFormat {
    private static final byte WRITE_BATCH = 1;
    private static final byte EXPIRE = 2;
    private static final byte FREEZE = 3;
    private static final byte THAW = 4;
    private static final byte SWITCH = 5;

    private static final int KIND_MASK = 0b11;
    private static final int GENERATED_ID = 1 << 2;
    private static final int NEW_TYPE = 1 << 3;
    private static final int ROUTING = 1 << 4;
    private static final int CONDITION = 1 << 5;
    private static final int EXTRAS = 1 << 6;

    /** The place in these lists is the stored number. */
    private static final List<WriteKind> KINDS = List.of(WriteKind.INDEX, WriteKind.CREATE, WriteKind.DELETE);

    private static final List<VersionType> VERSION_TYPES =
            List.of(VersionType.INTERNAL, VersionType.EXTERNAL, VersionType.EXTERNAL_GTE, VersionType.FORCE);

    private static final String FIRST_TYPE = "_doc";

    private ShardEntryFormat() {}

    static byte[] encode(ShardEntry entry) {
        EntryOutput out = new EntryOutput();
        switch (entry) {
            case WriteBatch batch -> writeBatch(out, batch);
            case ExpireUpTo expire -> out.putByte(EXPIRE).putNumber(expire.millis());
            case FreezeWrites freeze ->
                out.putByte(FREEZE)
                        .putNumber(freeze.attempt())
                        .putNumber(freeze.mappingVersion())
                        .putText(freeze.mappings().toString());
            case ThawWrites thaw -> out.putByte(THAW).putNumber(thaw.attempt());
            case SwitchMapping switched ->
                out.putByte(SWITCH)
                        .putNumber(switched.attempt())
                        .putText(switched.migrationId())
                        .putText(switched.plan().toJson().toString())
                        .putNumber(switched.mappingVersion())
                        .putText(switched.mappings().toString());
        }
        return out.toBytes();
    }

    static ShardEntry decode(byte[] bytes) {
        EntryInput in = new EntryInput(bytes);
        int kind = in.getByte();
        return switch (kind) {
            case WRITE_BATCH -> readBatch(in);
            case EXPIRE -> new ExpireUpTo(in.getNumber());
            case FREEZE -> new FreezeWrites(in.getNumber(), in.getNumber(), JsonText.parseObject(in.getText()));
            case THAW -> new ThawWrites(in.getNumber());
            case SWITCH ->
                new SwitchMapping(
                        in.getNumber(),
                        in.getText(),
                        MigrationPlan.parse(JsonText.parseObject(in.getText())),
                        in.getNumber(),
                        JsonText.parseObject(in.getText()));
            default ->
                throw ErrorCode.RECOVERY_FAILED.error(
                        "the log holds an entry of kind [" + kind + "], which this version of Larch does not know");
        };
    }

    /** The sources come last, in one run whose size is known, so that each is copied once. */
    private static void writeBatch(EntryOutput out, WriteBatch batch) {
        JsonObject mappings = batch.mappings();
        out.putByte(WRITE_BATCH).putNumber(batch.timeMillis()).putNumber(batch.tombstoneMillis());
        out.putNumber(batch.mappingVersion()).putOptionalText(mappings == null ? null : mappings.toString());
        out.putNumber(batch.writes().size());
        String type = FIRST_TYPE;
        int sourceBytes = 0;
        for (DocumentWrite write : batch.writes()) {
            writeHead(out, write, !write.type().equals(type));
            type = write.type();
            sourceBytes += write.source().length;
        }
        out.reserveExactly(sourceBytes);
        for (DocumentWrite write : batch.writes()) {
            out.putBytes(write.source());
        }
    }

    private static void writeHead(EntryOutput out, DocumentWrite write, boolean newType) {
        WriteCondition condition = write.condition();
        DocumentExtras extras = write.extras();
        int flags = KINDS.indexOf(write.kind())
                | (write.generatedId() ? GENERATED_ID : 0)
                | (newType ? NEW_TYPE : 0)
                | (write.routing() != null ? ROUTING : 0)
                | (condition.equals(WriteCondition.NONE) ? 0 : CONDITION)
                | (extras.equals(DocumentExtras.NONE) ? 0 : EXTRAS);
        out.putByte(flags).putText(write.id()).putNumber(write.source().length);
        if (newType) {
            out.putText(write.type());
        }
        if (write.routing() != null) {
            out.putText(write.routing());
        }
        if ((flags & CONDITION) != 0) {
            out.putByte(VERSION_TYPES.indexOf(condition.versionType())).putNumber(condition.version());
            out.putNumber(condition.ifSeqNo()).putNumber(condition.ifPrimaryTerm());
        }
        if ((flags & EXTRAS) != 0) {
            out.putOptionalText(extras.parent()).putOptionalNumber(extras.timestamp());
            out.putNumber(extras.expiresAt());
        }
    }

    private static WriteBatch readBatch(EntryInput in) {
        long timeMillis = in.getNumber();
        long tombstoneMillis = in.getNumber();
        long mappingVersion = in.getNumber();
        String mappings = in.getOptionalText();
        int count = in.getLength();
        List<DocumentWrite> writes = new ArrayList<>(count);
        String type = FIRST_TYPE;
        for (int index = 0; index < count; index++) {
            writes.add(readHead(in, type));
            type = writes.getLast().type();
        }
        writes.forEach(write -> in.locate(write.source()));
        JsonObject parsedMappings = mappings == null ? null : JsonText.parseObject(mappings);
        return new WriteBatch(timeMillis, tombstoneMillis, mappingVersion, parsedMappings, writes, null);
    }

    private static DocumentWrite readHead(EntryInput in, String previousType) {
        int flags = in.getByte();
        String id = in.getText();
        BytesRef source = new BytesRef();
        source.length = in.getLength();
        String type = (flags & NEW_TYPE) != 0 ? in.getText() : previousType;
        String routing = (flags & ROUTING) != 0 ? in.getText() : null;
        WriteCondition condition = (flags & CONDITION) == 0
                ? WriteCondition.NONE
                : new WriteCondition(VERSION_TYPES.get(in.getByte()), in.getNumber(), in.getNumber(), in.getNumber());
        DocumentExtras extras = (flags & EXTRAS) == 0
                ? DocumentExtras.NONE
                : new DocumentExtras(in.getOptionalText(), in.getOptionalNumber(), in.getNumber());
        boolean generatedId = (flags & GENERATED_ID) != 0;
        return new DocumentWrite(
                KINDS.get(flags & KIND_MASK), type, id, generatedId, routing, condition, extras, source);
    }
}
