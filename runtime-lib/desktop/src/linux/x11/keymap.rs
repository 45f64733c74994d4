//! Which key gives which symbol, in the layout that is active now.

use std::collections::HashMap;

use reenact_core::Result;
use x11rb::protocol::xkb::{self, ConnectionExt as _, Group, KeySymMap, MapPart, VMod};
use x11rb::protocol::xproto::{ConnectionExt as _, ModMask};
use xkeysym::Keysym;

use super::{Display, ask};

#[derive(Clone, Copy)]
pub(in crate::linux) struct Stroke {
    pub(in crate::linux) keycode: u8,
    /// The Shift key, if it has to be down.
    pub(in crate::linux) shift: Option<u8>,
}

pub(in crate::linux) struct Layout {
    strokes: HashMap<Keysym, Stroke>,
    spare: Vec<u8>,
}

impl Layout {
    fn new(keys: &[(u8, KeySymMap)], group: u8) -> Self {
        let at_level = |level: usize| {
            keys.iter().filter_map(move |(keycode, key)| {
                // A key with fewer groups than the layout starts again from its first.
                let group = group.checked_rem(key.group_info & 0x0f)?;
                let mut groups = key.syms.chunks(usize::from(key.width.max(1)));
                let keysym = *groups.nth(group.into())?.get(level)?;
                (keysym != 0).then_some((Keysym::new(keysym), *keycode))
            })
        };
        let mut strokes = HashMap::new();
        for (keysym, keycode) in at_level(0) {
            strokes.entry(keysym).or_insert(Stroke { keycode, shift: None });
        }
        if let Some(shift) = strokes.get(&Keysym::Shift_L).map(|shift| shift.keycode) {
            // The second level of other keys is reached with Num Lock, Control or Alt.
            let is_text = |keysym: &Keysym| !(0xfe00..=0xffff).contains(&keysym.raw());
            for (keysym, keycode) in at_level(1).filter(|(keysym, _)| is_text(keysym)) {
                strokes.entry(keysym).or_insert(Stroke { keycode, shift: Some(shift) });
            }
        }
        // Toolkits drop the lowest code, which stands for no key.
        let unused = keys.iter().skip(1).filter(|(_, key)| key.syms.iter().all(|&sym| sym == 0));
        Self { strokes, spare: unused.map(|&(keycode, _)| keycode).collect() }
    }

    pub(in crate::linux) fn find(&self, keysym: Keysym) -> Option<Stroke> {
        self.strokes.get(&keysym).copied()
    }

    pub(in crate::linux) fn spare_keys(&self) -> impl Iterator<Item = u8> {
        self.spare.iter().copied()
    }
}

const KEYBOARD: xkb::DeviceSpec = 0x100;

impl Display {
    pub(in crate::linux) fn layout(&self) -> Result<Layout> {
        ask(|| {
            let state = self.connection.xkb_get_state(KEYBOARD)?;
            let (full, part, virtuals) = (MapPart::KEY_SYMS, MapPart::from(0u16), VMod::from(0u16));
            #[rustfmt::skip]
            let map = self.connection.xkb_get_map(
                KEYBOARD, full, part, 0, 0, 0, 0, 0, 0, 0, 0, virtuals, 0, 0, 0, 0, 0, 0,
            )?.reply()?;
            let keycodes = map.first_key_sym..=u8::MAX;
            let keys: Vec<_> = keycodes.zip(map.map.syms_rtrn.unwrap_or_default()).collect();
            Ok(Layout::new(&keys, state.reply()?.group.into()))
        })
    }

    /// Gives a key one meaning, with Shift and without.
    pub(in crate::linux) fn bind(&self, keycode: u8, keysym: Keysym) -> Result<()> {
        let levels = [keysym.raw(); 2];
        ask(|| Ok(self.connection.change_keyboard_mapping(1, keycode, 2, &levels)?.check()?))
    }

    /// Gives whether it was on before.
    pub(in crate::linux) fn set_caps_lock(&self, on: bool) -> Result<bool> {
        ask(|| {
            let state = self.connection.xkb_get_state(KEYBOARD)?.reply()?;
            let (lock, none) = (ModMask::LOCK, ModMask::from(0u16));
            let locked = if on { lock } else { none };
            self.connection
                .xkb_latch_lock_state(KEYBOARD, lock, locked, false, Group::M1, none, false, 0)?
                .check()?;
            Ok(state.locked_mods.contains(lock))
        })
    }
}
