package dev.larch.node.jobs.spec;

/** The jobs that walk documents and write something for each. */
public enum JobKind {
    REINDEX("indices:data/write/reindex", "reindex"),
    UPDATE_BY_QUERY("indices:data/write/update/byquery", "update-by-query"),
    DELETE_BY_QUERY("indices:data/write/delete/byquery", "delete-by-query");

    private final String action;
    private final String label;

    JobKind(String action, String label) {
        this.action = action;
        this.label = label;
    }

    public String action() {
        return action;
    }

    public String label() {
        return label;
    }

    /** Whether the job writes to the documents that it reads, each on condition that it has not changed since. */
    public boolean writesInPlace() {
        return this != REINDEX;
    }
}
