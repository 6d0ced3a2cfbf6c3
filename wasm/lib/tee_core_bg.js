/**
 * What is known of an input before its first byte.
 */
export class Hints {
    __destroy_into_raw() {
        const ptr = this.__wbg_ptr;
        this.__wbg_ptr = 0;
        HintsFinalization.unregister(this);
        return ptr;
    }
    free() {
        const ptr = this.__destroy_into_raw();
        wasm.__wbg_hints_free(ptr, 0);
    }
    /**
     * Says that `count` other files of the same run are in `page`.
     * @param {number} page
     * @param {number} count
     */
    add_neighbours(page, count) {
        wasm.hints_add_neighbours(this.__wbg_ptr, page, count);
    }
    /**
     * With the language and the pages of the locale.
     * @param {string} language
     * @param {Uint16Array} pages
     * @param {boolean} is_saved
     * @param {number | null | undefined} declared
     * @param {number | null | undefined} only_page
     * @param {boolean} is_skimmed
     */
    constructor(language, pages, is_saved, declared, only_page, is_skimmed) {
        const ptr0 = passStringToWasm0(language, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
        const len0 = WASM_VECTOR_LEN;
        const ptr1 = passArray16ToWasm0(pages, wasm.__wbindgen_malloc);
        const len1 = WASM_VECTOR_LEN;
        const ret = wasm.hints_new(ptr0, len0, ptr1, len1, is_saved, isLikeNone(declared) ? 0xFFFFFF : declared, isLikeNone(only_page) ? 0xFFFFFF : only_page, is_skimmed);
        this.__wbg_ptr = ret;
        HintsFinalization.register(this, this.__wbg_ptr, this);
        return this;
    }
}
if (Symbol.dispose) Hints.prototype[Symbol.dispose] = Hints.prototype.free;

/**
 * Follows one reader, and reports on its input.
 */
export class Inspector {
    __destroy_into_raw() {
        const ptr = this.__wbg_ptr;
        this.__wbg_ptr = 0;
        InspectorFinalization.unregister(this);
        return ptr;
    }
    free() {
        const ptr = this.__destroy_into_raw();
        wasm.__wbg_inspector_free(ptr, 0);
    }
    /**
     * With nothing seen.
     */
    constructor() {
        const ret = wasm.inspector_new();
        this.__wbg_ptr = ret;
        InspectorFinalization.register(this, this.__wbg_ptr, this);
        return this;
    }
    /**
     * Takes the result of the reader's last read.
     * @param {Reader} reader
     */
    push(reader) {
        _assertClass(reader, Reader);
        wasm.inspector_push(this.__wbg_ptr, reader.__wbg_ptr);
    }
    /**
     * Ends the inspection, and gives the findings as JSON.
     * @param {Reader} reader
     * @returns {string}
     */
    report(reader) {
        let deferred1_0;
        let deferred1_1;
        try {
            _assertClass(reader, Reader);
            const ret = wasm.inspector_report(this.__wbg_ptr, reader.__wbg_ptr);
            deferred1_0 = ret[0];
            deferred1_1 = ret[1];
            return getStringFromWasm0(ret[0], ret[1]);
        } finally {
            wasm.__wbindgen_free(deferred1_0, deferred1_1, 1);
        }
    }
}
if (Symbol.dispose) Inspector.prototype[Symbol.dispose] = Inspector.prototype.free;

/**
 * The steps of a writer that is yet to be made.
 */
export class LineSteps {
    __destroy_into_raw() {
        const ptr = this.__wbg_ptr;
        this.__wbg_ptr = 0;
        LineStepsFinalization.unregister(this);
        return ptr;
    }
    free() {
        const ptr = this.__destroy_into_raw();
        wasm.__wbg_linesteps_free(ptr, 0);
    }
    /**
     * Adds a step by its name in the library.
     * @param {string} name
     * @param {string} value
     */
    add(name, value) {
        const ptr0 = passStringToWasm0(name, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
        const len0 = WASM_VECTOR_LEN;
        const ptr1 = passStringToWasm0(value, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
        const len1 = WASM_VECTOR_LEN;
        wasm.linesteps_add(this.__wbg_ptr, ptr0, len0, ptr1, len1);
    }
    /**
     * Adds a step that keeps the lines that pass `test`. The rest is as for [`Clues::new`].
     * @param {{ judge(lines: Uint8Array, verdicts: Uint8Array, mayGrow: boolean): void }} test
     * @param {Uint8Array} clues
     * @param {boolean} keeps_others
     * @param {boolean} are_proof
     */
    add_filter(test, clues, keeps_others, are_proof) {
        const ptr0 = passArray8ToWasm0(clues, wasm.__wbindgen_malloc);
        const len0 = WASM_VECTOR_LEN;
        wasm.linesteps_add_filter(this.__wbg_ptr, test, ptr0, len0, keeps_others, are_proof);
    }
    /**
     * Says that the result goes to a file that can be corrected.
     */
    for_file() {
        wasm.linesteps_for_file(this.__wbg_ptr);
    }
    /**
     * Elapsed time counts from `start`.
     * @param {number} start
     */
    constructor(start) {
        const ret = wasm.linesteps_new(start);
        this.__wbg_ptr = ret;
        LineStepsFinalization.register(this, this.__wbg_ptr, this);
        return this;
    }
    /**
     * Says that a terminal of this size shows the result.
     * @param {number} rows
     * @param {number} columns
     */
    shown_on(rows, columns) {
        wasm.linesteps_shown_on(this.__wbg_ptr, rows, columns);
    }
    /**
     * Gives the size of the terminal that the program wrote to.
     * @param {number} rows
     * @param {number} columns
     */
    written_for(rows, columns) {
        wasm.linesteps_written_for(this.__wbg_ptr, rows, columns);
    }
}
if (Symbol.dispose) LineSteps.prototype[Symbol.dispose] = LineSteps.prototype.free;

export class Reader {
    __destroy_into_raw() {
        const ptr = this.__wbg_ptr;
        this.__wbg_ptr = 0;
        ReaderFinalization.unregister(this);
        return ptr;
    }
    free() {
        const ptr = this.__destroy_into_raw();
        wasm.__wbg_reader_free(ptr, 0);
    }
    /**
     * @param {boolean} is_cut
     */
    end(is_cut) {
        wasm.reader_end(this.__wbg_ptr, is_cut);
    }
    /**
     * @returns {string}
     */
    findings() {
        let deferred1_0;
        let deferred1_1;
        try {
            const ret = wasm.reader_findings(this.__wbg_ptr);
            deferred1_0 = ret[0];
            deferred1_1 = ret[1];
            return getStringFromWasm0(ret[0], ret[1]);
        } finally {
            wasm.__wbindgen_free(deferred1_0, deferred1_1, 1);
        }
    }
    /**
     * @returns {boolean}
     */
    has_guessed() {
        const ret = wasm.reader_has_guessed(this.__wbg_ptr);
        return ret !== 0;
    }
    /**
     * @returns {boolean}
     */
    has_stopped() {
        const ret = wasm.reader_has_stopped(this.__wbg_ptr);
        return ret !== 0;
    }
    /**
     * @returns {boolean}
     */
    is_binary() {
        const ret = wasm.reader_is_binary(this.__wbg_ptr);
        return ret !== 0;
    }
    /**
     * @returns {boolean}
     */
    is_holding() {
        const ret = wasm.reader_is_holding(this.__wbg_ptr);
        return ret !== 0;
    }
    /**
     * @param {number | null | undefined} from
     * @param {Hints} hints
     * @param {{ peek?(offset: number, into: Uint8Array): number } | null | undefined} saved
     * @param {boolean} repair
     * @param {string} errors
     */
    constructor(from, hints, saved, repair, errors) {
        _assertClass(hints, Hints);
        var ptr0 = hints.__destroy_into_raw();
        const ptr1 = passStringToWasm0(errors, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
        const len1 = WASM_VECTOR_LEN;
        const ret = wasm.reader_new(isLikeNone(from) ? 0xFFFFFF : from, ptr0, isLikeNone(saved) ? 0 : addToExternrefTable0(saved), repair, ptr1, len1);
        this.__wbg_ptr = ret;
        ReaderFinalization.register(this, this.__wbg_ptr, this);
        return this;
    }
    pause() {
        wasm.reader_pause(this.__wbg_ptr);
    }
    /**
     * @param {number} len
     * @param {number} time
     */
    read(len, time) {
        wasm.reader_read(this.__wbg_ptr, len, time);
    }
    /**
     * @param {number} size
     * @returns {number}
     */
    room(size) {
        const ret = wasm.reader_room(this.__wbg_ptr, size);
        return ret >>> 0;
    }
}
if (Symbol.dispose) Reader.prototype[Symbol.dispose] = Reader.prototype.free;

/**
 * A [`writer::Writer`], with the address of its last part.
 */
export class Writer {
    __destroy_into_raw() {
        const ptr = this.__wbg_ptr;
        this.__wbg_ptr = 0;
        WriterFinalization.unregister(this);
        return ptr;
    }
    free() {
        const ptr = this.__destroy_into_raw();
        wasm.__wbg_writer_free(ptr, 0);
    }
    /**
     * As `next_part`, for what would follow if the lines that rested at the last pause stayed as they are.
     * @returns {number}
     */
    draft() {
        const ret = wasm.writer_draft(this.__wbg_ptr);
        return ret >>> 0;
    }
    /**
     * What there is to tell the user, as JSON.
     * @returns {string}
     */
    findings() {
        let deferred1_0;
        let deferred1_1;
        try {
            const ret = wasm.writer_findings(this.__wbg_ptr);
            deferred1_0 = ret[0];
            deferred1_1 = ret[1];
            return getStringFromWasm0(ret[0], ret[1]);
        } finally {
            wasm.__wbindgen_free(deferred1_0, deferred1_1, 1);
        }
    }
    /**
     * Lets out all that the steps hold.
     */
    finish() {
        wasm.writer_finish(this.__wbg_ptr);
    }
    /**
     * Whether a strict writer has met a character that it cannot encode.
     * @returns {boolean}
     */
    has_stopped() {
        const ret = wasm.writer_has_stopped(this.__wbg_ptr);
        return ret !== 0;
    }
    /**
     * Whether a pause in the input might let more text out.
     * @returns {boolean}
     */
    is_holding() {
        const ret = wasm.writer_is_holding(this.__wbg_ptr);
        return ret !== 0;
    }
    /**
     * `source_count` is the number of readers whose text it will get.
     * @param {number} page
     * @param {string} errors
     * @param {LineSteps} steps
     * @param {number} source_count
     */
    constructor(page, errors, steps, source_count) {
        const ptr0 = passStringToWasm0(errors, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
        const len0 = WASM_VECTOR_LEN;
        _assertClass(steps, LineSteps);
        var ptr1 = steps.__destroy_into_raw();
        const ret = wasm.writer_new(page, ptr0, len0, ptr1, source_count);
        this.__wbg_ptr = ret;
        WriterFinalization.register(this, this.__wbg_ptr, this);
        return this;
    }
    /**
     * The length of the next part, or 0.
     * @param {Reader} reader
     * @returns {number}
     */
    next_part(reader) {
        _assertClass(reader, Reader);
        const ret = wasm.writer_next_part(this.__wbg_ptr, reader.__wbg_ptr);
        return ret >>> 0;
    }
    /**
     * Where the last part starts.
     * @returns {number}
     */
    part_address() {
        const ret = wasm.writer_part_address(this.__wbg_ptr);
        return ret >>> 0;
    }
    /**
     * Says that tee has waited this many milliseconds for input since the last pause.
     * @param {number} waited
     */
    pause(waited) {
        wasm.writer_pause(this.__wbg_ptr, waited);
    }
    /**
     * Takes the text of the reader's last read. `utc_offset` is local time minus UTC, in minutes.
     * @param {Reader} reader
     * @param {number} source
     * @param {number} utc_offset
     */
    push(reader, source, utc_offset) {
        _assertClass(reader, Reader);
        wasm.writer_push(this.__wbg_ptr, reader.__wbg_ptr, source, utc_offset);
    }
    /**
     * Says that the program's terminal has this size from the next text on.
     * @param {number} rows
     * @param {number} columns
     */
    resize(rows, columns) {
        wasm.writer_resize(this.__wbg_ptr, rows, columns);
    }
}
if (Symbol.dispose) Writer.prototype[Symbol.dispose] = Writer.prototype.free;

/**
 * @param {Uint8Array} head
 * @param {Uint8Array} tail
 * @param {Hints} hints
 * @returns {string}
 */
export function file_ending(head, tail, hints) {
    let deferred4_0;
    let deferred4_1;
    try {
        const ptr0 = passArray8ToWasm0(head, wasm.__wbindgen_malloc);
        const len0 = WASM_VECTOR_LEN;
        const ptr1 = passArray8ToWasm0(tail, wasm.__wbindgen_malloc);
        const len1 = WASM_VECTOR_LEN;
        _assertClass(hints, Hints);
        var ptr2 = hints.__destroy_into_raw();
        const ret = wasm.file_ending(ptr0, len0, ptr1, len1, ptr2);
        deferred4_0 = ret[0];
        deferred4_1 = ret[1];
        return getStringFromWasm0(ret[0], ret[1]);
    } finally {
        wasm.__wbindgen_free(deferred4_0, deferred4_1, 1);
    }
}

/**
 * The counts of LF, CRLF, CR CR LF and CR, and 1 for ASCII. Empty if the file needs a reader.
 * @param {Uint8Array} bytes
 * @returns {Uint32Array}
 */
export function glance(bytes) {
    const ptr0 = passArray8ToWasm0(bytes, wasm.__wbindgen_malloc);
    const len0 = WASM_VECTOR_LEN;
    const ret = wasm.glance(ptr0, len0);
    var v2 = getArrayU32FromWasm0(ret[0], ret[1]).slice();
    wasm.__wbindgen_free(ret[0], ret[1] * 4, 4);
    return v2;
}

/**
 * Whether `name` suits the timestamp step.
 * @param {string} name
 * @returns {boolean}
 */
export function is_time_format(name) {
    const ptr0 = passStringToWasm0(name, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
    const len0 = WASM_VECTOR_LEN;
    const ret = wasm.is_time_format(ptr0, len0);
    return ret !== 0;
}

/**
 * The module's memory, which input is read into and output is written from.
 * @returns {any}
 */
export function memory_of_module() {
    const ret = wasm.memory_of_module();
    return ret;
}

/**
 * What the reader's repair has found and done so far, as JSON.
 * @param {Reader} reader
 * @returns {string}
 */
export function repair_summary(reader) {
    let deferred1_0;
    let deferred1_1;
    try {
        _assertClass(reader, Reader);
        const ret = wasm.repair_summary(reader.__wbg_ptr);
        deferred1_0 = ret[0];
        deferred1_1 = ret[1];
        return getStringFromWasm0(ret[0], ret[1]);
    } finally {
        wasm.__wbindgen_free(deferred1_0, deferred1_1, 1);
    }
}
export function __wbg___wbindgen_memory_c2356dd1a089dfbd() {
    const ret = wasm.memory;
    return ret;
}
export function __wbg___wbindgen_throw_9c75d47bf9e7731e(arg0, arg1) {
    throw new Error(getStringFromWasm0(arg0, arg1));
}
export function __wbg_judge_53a88937e470fad8(arg0, arg1, arg2, arg3, arg4, arg5) {
    arg0.judge(getArrayU8FromWasm0(arg1, arg2), getArrayU8FromWasm0(arg3, arg4), arg5 !== 0);
}
export function __wbg_normalize_c32d0d7baf186880(arg0, arg1, arg2, arg3) {
    const ret = arg1.normalize(getStringFromWasm0(arg2, arg3));
    const ptr1 = passStringToWasm0(ret, wasm.__wbindgen_malloc, wasm.__wbindgen_realloc);
    const len1 = WASM_VECTOR_LEN;
    getDataViewMemory0().setInt32(arg0 + 4 * 1, len1, true);
    getDataViewMemory0().setInt32(arg0 + 4 * 0, ptr1, true);
}
export function __wbg_peek_709ff4d0738bef15(arg0, arg1, arg2, arg3) {
    const ret = arg0.peek(arg1, getArrayU8FromWasm0(arg2, arg3));
    return ret;
}
export function __wbindgen_cast_0000000000000001(arg0, arg1) {
    // Cast intrinsic for `Ref(String) -> Externref`.
    const ret = getStringFromWasm0(arg0, arg1);
    return ret;
}
export function __wbindgen_init_externref_table() {
    const table = wasm.__wbindgen_externrefs;
    const offset = table.grow(4);
    table.set(0, undefined);
    table.set(offset + 0, undefined);
    table.set(offset + 1, null);
    table.set(offset + 2, true);
    table.set(offset + 3, false);
}
const HintsFinalization = (typeof FinalizationRegistry === 'undefined')
    ? { register: () => {}, unregister: () => {} }
    : new FinalizationRegistry(ptr => wasm.__wbg_hints_free(ptr, 1));
const InspectorFinalization = (typeof FinalizationRegistry === 'undefined')
    ? { register: () => {}, unregister: () => {} }
    : new FinalizationRegistry(ptr => wasm.__wbg_inspector_free(ptr, 1));
const LineStepsFinalization = (typeof FinalizationRegistry === 'undefined')
    ? { register: () => {}, unregister: () => {} }
    : new FinalizationRegistry(ptr => wasm.__wbg_linesteps_free(ptr, 1));
const ReaderFinalization = (typeof FinalizationRegistry === 'undefined')
    ? { register: () => {}, unregister: () => {} }
    : new FinalizationRegistry(ptr => wasm.__wbg_reader_free(ptr, 1));
const WriterFinalization = (typeof FinalizationRegistry === 'undefined')
    ? { register: () => {}, unregister: () => {} }
    : new FinalizationRegistry(ptr => wasm.__wbg_writer_free(ptr, 1));

function addToExternrefTable0(obj) {
    const idx = wasm.__externref_table_alloc();
    wasm.__wbindgen_externrefs.set(idx, obj);
    return idx;
}

function _assertClass(instance, klass) {
    if (!(instance instanceof klass)) {
        throw new Error(`expected instance of ${klass.name}`);
    }
}

function getArrayU32FromWasm0(ptr, len) {
    ptr = ptr >>> 0;
    return getUint32ArrayMemory0().subarray(ptr / 4, ptr / 4 + len);
}

function getArrayU8FromWasm0(ptr, len) {
    ptr = ptr >>> 0;
    return getUint8ArrayMemory0().subarray(ptr / 1, ptr / 1 + len);
}

let cachedDataViewMemory0 = null;
function getDataViewMemory0() {
    if (cachedDataViewMemory0 === null || cachedDataViewMemory0.buffer.detached === true || (cachedDataViewMemory0.buffer.detached === undefined && cachedDataViewMemory0.buffer !== wasm.memory.buffer)) {
        cachedDataViewMemory0 = new DataView(wasm.memory.buffer);
    }
    return cachedDataViewMemory0;
}

function getStringFromWasm0(ptr, len) {
    return decodeText(ptr >>> 0, len);
}

let cachedUint16ArrayMemory0 = null;
function getUint16ArrayMemory0() {
    if (cachedUint16ArrayMemory0 === null || cachedUint16ArrayMemory0.byteLength === 0) {
        cachedUint16ArrayMemory0 = new Uint16Array(wasm.memory.buffer);
    }
    return cachedUint16ArrayMemory0;
}

let cachedUint32ArrayMemory0 = null;
function getUint32ArrayMemory0() {
    if (cachedUint32ArrayMemory0 === null || cachedUint32ArrayMemory0.byteLength === 0) {
        cachedUint32ArrayMemory0 = new Uint32Array(wasm.memory.buffer);
    }
    return cachedUint32ArrayMemory0;
}

let cachedUint8ArrayMemory0 = null;
function getUint8ArrayMemory0() {
    if (cachedUint8ArrayMemory0 === null || cachedUint8ArrayMemory0.byteLength === 0) {
        cachedUint8ArrayMemory0 = new Uint8Array(wasm.memory.buffer);
    }
    return cachedUint8ArrayMemory0;
}

function isLikeNone(x) {
    return x === undefined || x === null;
}

function passArray16ToWasm0(arg, malloc) {
    const ptr = malloc(arg.length * 2, 2) >>> 0;
    getUint16ArrayMemory0().set(arg, ptr / 2);
    WASM_VECTOR_LEN = arg.length;
    return ptr;
}

function passArray8ToWasm0(arg, malloc) {
    const ptr = malloc(arg.length * 1, 1) >>> 0;
    getUint8ArrayMemory0().set(arg, ptr / 1);
    WASM_VECTOR_LEN = arg.length;
    return ptr;
}

function passStringToWasm0(arg, malloc, realloc) {
    if (realloc === undefined) {
        const buf = cachedTextEncoder.encode(arg);
        const ptr = malloc(buf.length, 1) >>> 0;
        getUint8ArrayMemory0().subarray(ptr, ptr + buf.length).set(buf);
        WASM_VECTOR_LEN = buf.length;
        return ptr;
    }

    let len = arg.length;
    let ptr = malloc(len, 1) >>> 0;

    const mem = getUint8ArrayMemory0();

    let offset = 0;

    for (; offset < len; offset++) {
        const code = arg.charCodeAt(offset);
        if (code > 0x7F) break;
        mem[ptr + offset] = code;
    }
    if (offset !== len) {
        if (offset !== 0) {
            arg = arg.slice(offset);
        }
        ptr = realloc(ptr, len, len = offset + arg.length * 3, 1) >>> 0;
        const view = getUint8ArrayMemory0().subarray(ptr + offset, ptr + len);
        const ret = cachedTextEncoder.encodeInto(arg, view);

        offset += ret.written;
        ptr = realloc(ptr, len, offset, 1) >>> 0;
    }

    WASM_VECTOR_LEN = offset;
    return ptr;
}

let cachedTextDecoder = new TextDecoder('utf-8', { ignoreBOM: true, fatal: true });
cachedTextDecoder.decode();
const MAX_SAFARI_DECODE_BYTES = 2146435072;
let numBytesDecoded = 0;
function decodeText(ptr, len) {
    numBytesDecoded += len;
    if (numBytesDecoded >= MAX_SAFARI_DECODE_BYTES) {
        cachedTextDecoder = new TextDecoder('utf-8', { ignoreBOM: true, fatal: true });
        cachedTextDecoder.decode();
        numBytesDecoded = len;
    }
    return cachedTextDecoder.decode(getUint8ArrayMemory0().subarray(ptr, ptr + len));
}

const cachedTextEncoder = new TextEncoder();

if (!('encodeInto' in cachedTextEncoder)) {
    cachedTextEncoder.encodeInto = function (arg, view) {
        const buf = cachedTextEncoder.encode(arg);
        view.set(buf);
        return {
            read: arg.length,
            written: buf.length
        };
    };
}

let WASM_VECTOR_LEN = 0;


let wasm;
export function __wbg_set_wasm(val) {
    wasm = val;
}
