package dev.larch.node.documents.write;

/** What a client wants done with a document. */
public enum WriteAction {
    INDEX("index"),
    CREATE("create"),
    UPDATE("update"),
    DELETE("delete");

    private final String apiName;

    WriteAction(String apiName) {
        this.apiName = apiName;
    }

    /** The name in a bulk request. */
    public String apiName() {
        return apiName;
    }

    /** Whether the request brings a whole document. */
    public boolean hasSource() {
        return this == INDEX || this == CREATE;
    }
}
