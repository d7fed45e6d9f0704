/** The classes and methods that Painless scripts may use. */
package dev.larch.script.painless.library;
