"""Scripts that time the page from inside."""

#: Keeps the longest time for which the page's thread was busy in `longestPause`.
WATCH_PAUSES = """window.longestPause = 0;
    let last = performance.now();
    setInterval(() => longestPause = Math.max(longestPause, -last + (last = performance.now())), 10);"""
#: Takes a selector. `opened` then gives the ms from choosing a file to the first picture that has a match.
TIME_OPENING = """selector => {
    let began;
    addEventListener('change', event => {
        [window.file, began, longestPause] = [event.target.files[0], performance.now(), 0];
    }, true);
    window.opened = new Promise(done => new MutationObserver((_, observer) => {
        if (!document.querySelector(selector)) return;
        observer.disconnect();
        requestAnimationFrame(() => setTimeout(() => {
            done(performance.now() - began);
            window.memoryAtOpening = pageMemory.buffer.byteLength + performance.memory.usedJSHeapSize;
            window.pauseAtOpening = longestPause;
        }));
    }).observe(document, { subtree: true, childList: true, attributes: true }));
}"""
#: For the file that was chosen last.
TIME_READING = """async () => {
    const began = performance.now();
    await file.arrayBuffer();
    return performance.now() - began;
}"""
