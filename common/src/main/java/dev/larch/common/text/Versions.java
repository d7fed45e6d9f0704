package dev.larch.common.text;

/** Which Larch this is, and which Elasticsearch its API matches. */
public final class Versions {
    /** The same as the Maven project's version, which a test checks. */
    public static final String LARCH = "0.1.0";

    public static final String API = "7.10.2";

    private Versions() {}
}
