//! `regex.set`: the program of each regex, and an automaton of the texts that they need.

use bytemuck::Zeroable;

use super::Job;
use super::required::Tallies;
use super::trie::Trie;
use crate::regex::fault::Part;
use crate::regex::pool::Pool;
use crate::regex::program::{Regex, traits};
use crate::regex::set::Head;
use crate::regex::{Fault, Result, list};

const MAX_MEMBERS: usize = 100_000;
const MAX_BYTES: usize = 4 << 20;
const MAX_SIZE: usize = 1_000_000;

pub fn compile<'w>(job: &mut Job<'w>, pool: &mut Pool<'w>, sources: &[u8]) -> Result<()> {
    let (count, len) = list::measure(sources);
    if count > MAX_MEMBERS {
        return Err(Fault::whole("too large (the limit is 100,000 members in a set)"));
    } else if len > MAX_BYTES {
        return Err(Fault::whole("too large (the limit is 4 MB of text in a set)"));
    }
    let (mut tallies, mut trie) =
        (Tallies::new(pool, len)?, Trie::new(pool, [Part::Words, Part::WordText], true));
    trie.make_sure_of(count + len / 16, len)?;
    job.output.make_sure_of(512 * count + 16 * len)?;
    survey(job, sources, &mut tallies)?;

    let place = job.output.append_zeroed::<Head>(1)?;
    let mut head = Head::zeroed();
    head.members = job.output.append_zeroed::<u32>(count)?;
    head.unfiltered = job.output.append_zeroed::<u64>(count.div_ceil(64))?;
    for (index, source) in list::items(sources).enumerate() {
        let root = job.parse(source)?;
        let is_filtered = tallies.cost(&job.tree, &root).is_some();
        if is_filtered {
            tallies.each_text(&job.tree, &root, &mut |text| trie.add(text, index as u32))?;
        } else {
            job.output.view_mut::<u64>(head.unfiltered)[index / 64] |= 1 << (index % 64);
        }
        let offset = job.write_regex(source, root)?;
        job.output.view_mut(head.members)[index] = offset;
        let member = Regex::at(&job.output, offset as usize).expect("it has just been written");
        head.most_spans = head.most_spans.max(member.spans(true) as u32);
        head.unanchored += u32::from(is_filtered && !member.has(traits::ANCHORED));
    }
    head.automaton = trie.write(&mut job.output)?;
    head.owners = job.output.append_zeroed::<u32>(trie.words.len())?;
    for (owner, word) in job.output.view_mut(head.owners).iter_mut().zip(trie.words.iter()) {
        *owner = word.value;
    }
    job.output.view_mut(place)[0] = head;
    Ok(())
}

/// Reads each regex once, to refuse a bad set early and to count the texts.
fn survey(job: &mut Job, sources: &[u8], tallies: &mut Tallies) -> Result<()> {
    let (spent, mut size) = (job.allowance.spent, 0);
    for (index, source) in list::items(sources).enumerate() {
        let root = job.parse(source).map_err(|fault| fault.in_member(index))?;
        tallies.count(&job.tree, &root);
        size += root.size as usize;
        if size > MAX_SIZE {
            return Err(Fault::whole("too large (the limit is 1,000,000 states in a set)"));
        }
    }
    // The second reading pays for both.
    job.allowance.spent = spent;
    Ok(())
}
