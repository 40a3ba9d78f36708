//! Headless Chromium with one local page, driven by real key and mouse events over a pipe.

use std::io::{BufRead, BufReader, Write};
use std::os::unix::fs::MetadataExt;
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use serde_json::{Value, json};
use tempfile::TempDir;

const FLAGS: &str = "--headless --disable-gpu --disable-quic --no-first-run --disable-sync \
    --disable-background-networking --disable-component-update --disable-dev-shm-usage \
    --remote-debugging-pipe --window-size=1280,900";

const IS_READY: &str = "window.replay?.camera.points.length";

pub struct Browser {
    process: Child,
    replies: Receiver<Value>,
    session: Option<Value>,
    calls: u64,
    folder: TempDir,
}

fn find() -> Option<PathBuf> {
    let path = std::env::var_os("PATH")?;
    let names = ["chromium", "chromium-browser", "google-chrome"];
    std::env::split_paths(&path)
        .flat_map(|it| names.map(|name| it.join(name)))
        .find(|it| it.is_file())
}

impl Browser {
    pub fn open(page: &str) -> Option<Self> {
        let Some(program) = find() else {
            assert!(std::env::var_os("SSSP_REQUIRE_BROWSER").is_none(), "no Chromium on PATH");
            // Straight to the stream, since the test harness hides what a passing test prints.
            _ = writeln!(std::io::stderr(), "note: no Chromium on PATH, so a page test is skipped");
            return None;
        };
        let folder = tempfile::tempdir().unwrap();
        let is_root = folder.path().metadata().unwrap().uid() == 0;
        // Chromium takes commands on descriptor 3, and answers on 4.
        let mut process = Command::new("sh")
            .args(["-c", r#"exec "$0" "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1"#])
            .arg(program)
            .args(FLAGS.split_whitespace().chain(is_root.then_some("--no-sandbox")))
            .arg("--host-resolver-rules=MAP * ~NOTFOUND")
            .arg(format!("--user-data-dir={}", folder.path().join("profile").display()))
            .arg("about:blank")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let (output, (sender, replies)) =
            (BufReader::new(process.stdout.take().unwrap()), channel());
        std::thread::spawn(move || {
            for reply in output.split(0).map_while(Result::ok) {
                _ = sender.send(serde_json::from_slice(&reply).unwrap());
            }
        });
        let mut browser = Self { process, replies, session: None, calls: 0, folder };
        let mut target = browser.call("Target.createTarget", json!({ "url": "about:blank" }));
        target["flatten"] = true.into();
        browser.session = Some(browser.call("Target.attachToTarget", target)["sessionId"].take());
        browser.call("Runtime.enable", json!({}));
        browser.call("Page.enable", json!({}));
        browser.load(page);
        Some(browser)
    }

    pub fn load(&mut self, page: &str) {
        self.visit(page);
        self.wait_for(IS_READY);
    }

    /// Opens a page that may never become ready.
    pub fn visit(&mut self, page: &str) {
        let file = self.folder.path().join(format!("{}.html", self.calls));
        std::fs::write(&file, page).unwrap();
        self.navigate("Page.navigate", json!({ "url": format!("file://{}", file.display()) }));
    }

    pub fn reload(&mut self) {
        self.navigate("Page.reload", json!({}));
        self.wait_for(IS_READY);
    }

    fn navigate(&mut self, method: &str, params: Value) {
        self.send(method, params);
        self.receive(|reply| {
            reply["params"]["frame"]["url"].as_str().is_some_and(|it| it.starts_with("file"))
        });
    }

    /// Sets the window's size. One narrower than 600 pixels is a phone's, with a touch screen.
    pub fn resize(&mut self, width: u32, height: u32) {
        let is_phone = width < 600;
        let metrics =
            json!({ "width": width, "height": height, "deviceScaleFactor": 1, "mobile": is_phone });
        self.call("Emulation.setDeviceMetricsOverride", metrics);
        self.call(
            "Emulation.setTouchEmulationEnabled",
            json!({ "enabled": is_phone, "maxTouchPoints": 2 }),
        );
        self.wait_for(&format!(
            "innerWidth == {width} && replay.camera.size[0] == replay.camera.canvas.clientWidth"
        ));
    }

    /// Clicks the element that `script` gives, and returns the file that the page then saves.
    pub fn download(&mut self, script: &str) -> Vec<u8> {
        let folder = self.folder.path().join(format!("saved-{}", self.calls));
        self.call(
            "Page.setDownloadBehavior",
            json!({ "behavior": "allow", "downloadPath": folder }),
        );
        self.click(script);
        let saved = (0..3000).find_map(|_| {
            self.eval("0");
            let file = std::fs::read_dir(&folder).ok()?.next()?.ok()?.path();
            let is_whole = file.extension().is_some_and(|it| it == "svg" || it == "png");
            std::fs::read(file).ok().filter(|bytes| is_whole && !bytes.is_empty())
        });
        saved.expect("a file is saved")
    }

    fn send(&mut self, method: &str, params: Value) {
        self.calls += 1;
        let mut call = json!({ "id": self.calls, "method": method, "params": params });
        if let Some(session) = &self.session {
            call["sessionId"] = session.clone();
        }
        _ = self.process.stdin.as_mut().unwrap().write_all(format!("{call}\0").as_bytes());
    }

    fn receive(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            let reply = self.replies.recv_timeout(Duration::from_secs(120)).expect("an answer");
            assert!(reply["method"] != "Runtime.exceptionThrown", "the page threw: {reply}");
            assert!(reply["error"].is_null(), "{reply}");
            if is_wanted(&reply) {
                return reply;
            }
        }
    }

    pub fn call(&mut self, method: &str, params: Value) -> Value {
        self.send(method, params);
        let id = self.calls;
        self.receive(|reply| reply["id"] == id)["result"].take()
    }

    /// The value of `script`, once the page has drawn what came before.
    pub fn eval(&mut self, script: &str) -> Value {
        let expression = format!("new Promise(requestAnimationFrame).then(() => {script})");
        let params =
            json!({ "expression": expression, "awaitPromise": true, "returnByValue": true });
        let mut result = self.call("Runtime.evaluate", params);
        assert!(result["exceptionDetails"].is_null(), "{script}: {result}");
        result["result"]["value"].take()
    }

    pub fn wait_for(&mut self, condition: &str) {
        let script = format!("Boolean({condition})");
        assert!((0..3000).any(|_| self.eval(&script) == true), "never: {condition}");
    }

    pub fn text(&mut self, selector: &str) -> String {
        let text = self.eval(&format!("document.querySelector('{selector}').innerText"));
        text.as_str().unwrap().into()
    }

    pub fn round(&mut self) -> u64 {
        let typed = self.eval("document.getElementById('round').value");
        typed.as_str().unwrap().replace(',', "").parse().unwrap()
    }

    pub fn write(&mut self, text: &str) {
        self.call("Input.insertText", json!({ "text": text }));
    }

    /// Goes to the round that is `share` of the way through the first phase that starts with `name`.
    pub fn go_to(&mut self, name: &str, share: f64) {
        self.eval(&format!(
            "{{ const span = replay.run.spans.find(it => it.name.startsWith('{name}'));
                replay.player.seek(span.start + Math.ceil({share} * (span.end - span.start)), span); }}"
        ));
    }

    /// Moves fingers through these lists of places on the canvas, and lifts them.
    pub fn touch(&mut self, steps: &[&[[f64; 2]]]) {
        let corner = self.place_in("replay.camera.canvas", "[0, 0]");
        for (step, fingers) in steps.iter().enumerate() {
            let finger = |(id, [x, y]): (usize, &[f64; 2])| json!({ "id": id, "x": corner[0] + x, "y": corner[1] + y });
            let fingers: Vec<_> = fingers.iter().enumerate().map(finger).collect();
            let kind = if step == 0 { "touchStart" } else { "touchMove" };
            self.call("Input.dispatchTouchEvent", json!({ "type": kind, "touchPoints": fingers }));
        }
        self.call("Input.dispatchTouchEvent", json!({ "type": "touchEnd", "touchPoints": [] }));
    }

    pub fn press(&mut self, key: &str) {
        for kind in ["keyDown", "keyUp"] {
            self.call("Input.dispatchKeyEvent", json!({ "type": kind, "key": key }));
        }
    }

    /// Clicks the middle of the element that `script` gives.
    pub fn click(&mut self, script: &str) {
        self.click_in(script, "[box.width / 2, box.height / 2]");
    }

    pub fn click_node(&mut self, node: usize) {
        self.click_in("replay.camera.canvas", &format!("replay.camera.points[{node}]"));
    }

    fn click_in(&mut self, element: &str, offset: &str) {
        let at = self.place_in(element, offset);
        self.mouse("mousePressed", at);
        self.mouse("mouseReleased", at);
    }

    pub fn mouse(&mut self, kind: &str, [x, y]: [f64; 2]) {
        let event = json!({ "type": kind, "x": x, "y": y, "button": "left", "clickCount": 1 });
        self.call("Input.dispatchMouseEvent", event);
    }

    pub fn place_in(&mut self, element: &str, offset: &str) -> [f64; 2] {
        let at = self.eval(&format!(
            "{{ const box = {element}.getBoundingClientRect(), [x, y] = {offset};
                return [box.x + x, box.y + y]; }}"
        ));
        serde_json::from_value(at).unwrap()
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        self.session = None;
        self.send("Browser.close", json!({}));
        while self.replies.recv_timeout(Duration::from_secs(5)).is_ok() {}
        _ = self.process.kill();
        _ = self.process.wait();
    }
}
