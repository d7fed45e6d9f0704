package dev.larch.node.monitoring.figures;

/** Lucene documents, nested ones too, and those that are deleted but not yet merged away. */
public record DocumentFigures(long count, long deleted) {
    public static final DocumentFigures ZERO = new DocumentFigures(0, 0);

    public DocumentFigures plus(DocumentFigures other) {
        return new DocumentFigures(count + other.count, deleted + other.deleted);
    }
}
