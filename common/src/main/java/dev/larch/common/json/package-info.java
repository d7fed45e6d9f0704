/** The JSON tree, strict reading, and writing in every format that a client may ask for. */
package dev.larch.common.json;
